#pragma once

#include "query/optimiser/planning.hpp"

namespace pathfinder::query::optimiser {

/// The plan for a query: lowers it, runs the passes that the options leave on, and gives each step
/// its columns. Throws InputError if the options name a pass that there is not.
plan::Plan optimise(const Planning& planning);

}  // namespace pathfinder::query::optimiser
