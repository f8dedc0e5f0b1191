#pragma once

#include <cstdint>

namespace pathfinder::support {

/// The first number from `low` on that is not `before`, or `high` if there is none below that.
template <typename Predicate>
std::uint64_t bisect(std::uint64_t low, std::uint64_t high, Predicate before) {
  while (low < high) {
    const std::uint64_t middle = low + (high - low) / 2;
    if (before(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace pathfinder::support
