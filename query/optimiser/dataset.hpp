#pragma once

#include <optional>

#include "query/algebra/query.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/graph_set.hpp"

namespace pathfinder::query::optimiser {

/// The graphs of the store that a query sees.
struct Dataset {
  rdf_store::GraphSet default_graphs;  ///< merged, they are the default graph
  rdf_store::GraphSet named_graphs;
};

/// FROM picks among the store's graphs and never fetches one; a graph that it lacks is empty.
Dataset resolve_dataset(const std::optional<algebra::Dataset>& described, bool union_default_graph,
                        QueryTerms& terms);

}  // namespace pathfinder::query::optimiser
