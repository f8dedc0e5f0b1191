#pragma once

#include <optional>

#include "sparql/algebra/pattern.hpp"
#include "sparql/algebra/variable_set.hpp"

namespace pathfinder::sparql::plan {

/// A pattern that, evaluated alone, lists all the steps that an EACH allows, or all that it
/// forbids.
struct ListedPattern {
  algebra::Group group;
  bool forbids = false;
};

/// `step` has those of the three variables that the pattern or the cost reads.
std::optional<ListedPattern> pattern_to_list(const algebra::StepCondition& each,
                                             const VariableSet& step);

}  // namespace pathfinder::sparql::plan
