#pragma once

#include <optional>

#include "query/algebra/pattern.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// A pattern that, evaluated alone, lists all the steps that an EACH allows, or all that it
/// forbids.
struct ListedPattern {
  algebra::Group group;
  bool forbids = false;
};

/// `step` has those of the three variables that the pattern or the cost reads.
std::optional<ListedPattern> pattern_to_list(const algebra::StepCondition& each,
                                             const VariableSet& step);

}  // namespace pathfinder::query::optimiser
