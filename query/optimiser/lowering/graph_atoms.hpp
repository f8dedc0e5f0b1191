#pragma once

#include <vector>

#include "query/optimiser/lowering/draft.hpp"
#include "query/optimiser/pending_filters.hpp"

namespace pathfinder::query::optimiser {

/// Prepares a join on the property graph: drops each test of a node that another atom makes, and
/// adds an atom for each seek that the filters allow.
void prepare_graph_atoms(Draft& draft, std::vector<Atom>& atoms, const PendingFilters& filters,
                         const Scope& scope);

}  // namespace pathfinder::query::optimiser
