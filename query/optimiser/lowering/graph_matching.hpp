#pragma once

#include <vector>

#include "query/optimiser/lowering/draft.hpp"
#include "query/optimiser/pending_filters.hpp"

namespace pathfinder::query::optimiser {

/// The steps that read the property graph.

/// Needs a NodeMatch with no labels that is no seek.
void add_nodes(Draft& draft, const Atom& atom);

/// Needs an EdgeMatch.
void add_edges(Draft& draft, const Atom& atom);

/// Takes the first atom if it is a seek, or an edge that closes a cycle with others, and then
/// those. If it is an edge with no bound end, it may only bind the end that a filter is waiting
/// for.
bool add_graph_start(Draft& draft, std::vector<Atom>& atoms, const PendingFilters& filters);

/// Takes the atoms that say what the bound elements are. They go before any filter, which may fail
/// on an element of another label.
void add_graph_tests(Draft& draft, std::vector<Atom>& atoms);

}  // namespace pathfinder::query::optimiser
