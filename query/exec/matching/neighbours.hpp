#pragma once

#include <vector>

#include "query/exec/operator.hpp"
#include "rdf_store/edge_set.hpp"

namespace pathfinder::query::exec {

/// A triple pattern seen from an end that every row binds.
struct Link {
  Variable anchor{};
  rdf_store::EdgeSet edges;
};

/// Joins each row with the nodes that all the links lead to, as the value of `target`.
///
/// One link is an index join, which moves from seeks to the store's cached arrays once that pays.
/// Several are a leapfrog join: the work is bounded by the shortest list of neighbours, so the
/// pairs of a cyclic pattern that do not close are never listed.
OperatorPtr make_neighbours(ThreadContext& context, OperatorPtr input,
                            const std::vector<Link>& links, Variable target);

}  // namespace pathfinder::query::exec
