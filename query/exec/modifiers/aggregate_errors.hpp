#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <vector>

#include "query/algebra/expression.hpp"
#include "query/exec/thread_context.hpp"

namespace pathfinder::query::exec {

/// Warns when one row leaves an aggregate unbound for its whole group.
class AggregateErrors {
 public:
  /// Both outlive this.
  AggregateErrors(const algebra::Aggregate& aggregate, ThreadContext& context)
      : aggregate_(aggregate), context_(context), seen_(&context.budget) {}

  /// Whether `note` need see a batch of values, given whether all of them were of use.
  [[nodiscard]] bool wants_values(bool are_usable) const noexcept {
    return !warned_ && (!are_usable || aggregate_.has_fallback);
  }

  /// Takes each value that is added, and whether it was of use (Aggregator::add).
  void note(std::size_t group, TermId value, bool is_usable) {
    if (wants_values(is_usable)) examine(group, value, is_usable);
  }

 private:
  void examine(std::size_t group, TermId value, bool is_usable);
  void warn(TermId culprit);

  const algebra::Aggregate& aggregate_;
  ThreadContext& context_;
  std::pmr::vector<std::uint8_t> seen_;  ///< by group, if there is a fallback
  bool warned_ = false;
};

}  // namespace pathfinder::query::exec
