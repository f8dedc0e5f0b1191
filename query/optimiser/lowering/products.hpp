#pragma once

#include <vector>

#include "query/optimiser/lowering/draft.hpp"
#include "query/optimiser/pending_filters.hpp"

namespace pathfinder::query::optimiser {

/// Takes the first atoms if they share no variable with the rows so far and are better evaluated
/// once than for each row. If a filter equates a value of theirs with one of the rows, that makes
/// an index join or a hash join; otherwise it is a product.
bool add_unconnected(Draft& draft, std::vector<Atom>& atoms, PendingFilters& filters,
                     const Scope& scope);

}  // namespace pathfinder::query::optimiser
