#pragma once

#include <functional>
#include <span>

#include "query/algebra/plan/plan.hpp"

namespace pathfinder::query::optimiser {

/// Calls `bound` for the searches in `steps` whose value for `variable` can only be in rows that
/// come out of `steps` with that value, so that a filter after them may bound them. It returns
/// whether it did so. The result is true if no row can come out that has not passed such a search.
bool bound_searches(std::span<plan::Step> steps, Variable variable,
                    const std::function<bool(plan::PathSearch&)>& bound);

}  // namespace pathfinder::query::optimiser
