#pragma once

#include "query/optimiser/lowering/draft.hpp"

namespace pathfinder::query::optimiser {

/// The elements of a group in turn, with each filter as early as it can be.
void add_group(Draft& draft, const algebra::Group& group, const Scope& scope);

}  // namespace pathfinder::query::optimiser
