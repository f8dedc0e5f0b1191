#pragma once

#include "query/optimiser/planning.hpp"

namespace pathfinder::query::optimiser {

/// Turns the algebra of a query into steps, and chooses the order and the method of its joins.
/// The steps have no columns yet.
plan::Plan lower(const Planning& planning);

}  // namespace pathfinder::query::optimiser
