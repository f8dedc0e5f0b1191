#pragma once

#include "query/optimiser/graph_estimator.hpp"
#include "query/optimiser/seeks.hpp"

namespace pathfinder::query::optimiser {

/// Sets `estimate`, `share` and `is_close` from the option's step. It takes a few seeks a choice.
void add_estimate(SeekOption& option, const Planning& planning, GraphEstimator& graph);

}  // namespace pathfinder::query::optimiser
