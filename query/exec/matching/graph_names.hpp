#pragma once

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// Joins each row with the names of those of `graphs` that exist, as the value of `name`.
OperatorPtr make_graph_names(ThreadContext& context, OperatorPtr input, Slot name,
                             rdf_store::GraphSet graphs);

}  // namespace pathfinder::query::exec
