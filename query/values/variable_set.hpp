#pragma once

#include <algorithm>
#include <initializer_list>
#include <utility>
#include <vector>

#include "query/values/variable.hpp"

namespace pathfinder::query {

/// A set of variables, iterated by index, which is the order of first appearance.
class VariableSet {
 public:
  VariableSet() = default;
  VariableSet(std::initializer_list<Variable> variables)
      : VariableSet(std::vector<Variable>(variables)) {}
  /// In any order, and with any repeats.
  explicit VariableSet(std::vector<Variable> variables) : sorted_(std::move(variables)) {
    std::sort(sorted_.begin(), sorted_.end());
    sorted_.erase(std::unique(sorted_.begin(), sorted_.end()), sorted_.end());
  }

  [[nodiscard]] bool empty() const noexcept { return sorted_.empty(); }
  [[nodiscard]] std::size_t size() const noexcept { return sorted_.size(); }
  [[nodiscard]] auto begin() const noexcept { return sorted_.begin(); }
  [[nodiscard]] auto end() const noexcept { return sorted_.end(); }

  [[nodiscard]] bool contains(Variable variable) const noexcept {
    return std::binary_search(begin(), end(), variable);
  }
  [[nodiscard]] bool meets(const VariableSet& other) const noexcept {
    return std::any_of(begin(), end(), [&](Variable v) { return other.contains(v); });
  }

  void insert(Variable variable) {
    const auto place = std::lower_bound(begin(), end(), variable);
    if (place == end() || *place != variable) sorted_.insert(place, variable);
  }

  VariableSet& operator|=(const VariableSet& other) {
    for (const Variable variable : other) insert(variable);
    return *this;
  }
  friend VariableSet operator|(VariableSet a, const VariableSet& b) {
    a |= b;
    return a;
  }
  friend VariableSet operator&(VariableSet a, const VariableSet& b) {
    std::erase_if(a.sorted_, [&](Variable v) { return !b.contains(v); });
    return a;
  }
  friend VariableSet operator-(VariableSet a, const VariableSet& b) {
    std::erase_if(a.sorted_, [&](Variable v) { return b.contains(v); });
    return a;
  }

 private:
  std::vector<Variable> sorted_;
};

}  // namespace pathfinder::query
