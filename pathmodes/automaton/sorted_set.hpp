#pragma once

#include <algorithm>
#include <vector>

namespace pathfinder::pathmodes {

template <typename T, typename Range>
void append(std::vector<T>& values, const Range& more) {
  values.insert(values.end(), more.begin(), more.end());
}

/// Sorts, and drops repeated values.
template <typename T>
void make_set(std::vector<T>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace pathfinder::pathmodes
