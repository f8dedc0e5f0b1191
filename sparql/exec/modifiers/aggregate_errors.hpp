#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <vector>

#include "sparql/algebra/expression.hpp"
#include "sparql/exec/context.hpp"

namespace pathfinder::sparql::exec {

/// Warns when one row leaves an aggregate unbound for its whole group.
class AggregateErrors {
 public:
  /// Both outlive this.
  AggregateErrors(const algebra::Aggregate& aggregate, Context& context)
      : aggregate_(aggregate), context_(context), seen_(&context.budget) {}

  /// Takes each value that is added, and whether it was of use (Aggregator::add).
  void note(std::size_t group, TermId value, bool is_usable) {
    if (!warned_ && (!is_usable || aggregate_.has_fallback)) examine(group, value, is_usable);
  }

 private:
  void examine(std::size_t group, TermId value, bool is_usable);
  void warn(TermId culprit);

  const algebra::Aggregate& aggregate_;
  Context& context_;
  std::pmr::vector<std::uint8_t> seen_;  ///< by group, if there is a fallback
  bool warned_ = false;
};

}  // namespace pathfinder::sparql::exec
