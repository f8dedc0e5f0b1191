#pragma once

#include "query/algebra/plan/matching.hpp"
#include "query/optimiser/lowering/draft.hpp"

namespace pathfinder::query::optimiser {

/// Sets the members of `search` that run this EACH, for the rows of `outer`.
void lower_each(const Draft& outer, const algebra::StepCondition& each, const Scope& scope,
                plan::PathSearch& search);

}  // namespace pathfinder::query::optimiser
