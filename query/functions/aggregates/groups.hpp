#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "query/functions/aggregator.hpp"
#include "query/functions/function_state.hpp"

namespace pathfinder::query::functions {

/// The state of each group; one that was never added to has the initial state.
template <typename State>
class Groups {
 public:
  explicit Groups(Environment& environment) : states_(&environment.context().budget) {}

  State& operator[](std::size_t group) {
    if (group >= states_.size()) states_.resize(group + 1);
    return states_[group];
  }

  /// The states of the first `count` groups.
  std::span<State> first(std::size_t count) {
    if (count > states_.size()) states_.resize(count);
    return {states_.data(), count};
  }

  /// Takes no memory for a group that was never added to.
  [[nodiscard]] State get(std::size_t group) const {
    return group < states_.size() ? states_[group] : State();
  }

 private:
  std::pmr::vector<State> states_;
};

/// An aggregate that takes most values in a few instructions. `Derived` has two ways to add one:
///
///     bool try_add(State&, TermId) const   // false, and no change, if the value needs more work
///     bool add_slowly(group, TermId)       // for those; returns what `add` does
template <typename Derived, typename State>
class QuickAggregator : public Aggregator {
 public:
  explicit QuickAggregator(Environment& environment) : states_(environment) {}

  bool add(std::size_t group, TermId value) final {
    return self().try_add(states_[group], value) || self().add_slowly(group, value);
  }

  bool add_all(std::span<const std::uint32_t> groups, std::span<const TermId> values,
               std::size_t group_count) final {
    if (groups.empty()) return add_to_first_group(values);
    const std::span<State> states = states_.first(group_count);
    bool all_valid = true;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (self().try_add(states[groups[i]], values[i])) continue;
      all_valid = self().add_slowly(groups[i], values[i]) && all_valid;
    }
    return all_valid;
  }

 protected:
  Groups<State> states_;

 private:
  Derived& self() noexcept { return static_cast<Derived&>(*this); }

  bool add_to_first_group(std::span<const TermId> values) {
    bool all_valid = true;
    for (std::size_t i = 0; i < values.size(); ++i) {
      State state = states_[0];  // a copy can stay in registers
      while (i < values.size() && self().try_add(state, values[i])) ++i;
      states_[0] = state;
      if (i < values.size()) all_valid = self().add_slowly(0, values[i]) && all_valid;
    }
    return all_valid;
  }
};

}  // namespace pathfinder::query::functions
