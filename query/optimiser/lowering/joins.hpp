#pragma once

#include <vector>

#include "query/optimiser/lowering/draft.hpp"
#include "query/optimiser/pending_filters.hpp"

namespace pathfinder::query::optimiser {

/// Joins the atoms in a good order, each by the method that suits it, with those of `filters`
/// between them that become ready.
void add_joins(Draft& draft, std::vector<Atom> atoms, PendingFilters& filters, const Scope& scope);

}  // namespace pathfinder::query::optimiser
