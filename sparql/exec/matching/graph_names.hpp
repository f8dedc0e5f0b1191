#pragma once

#include "sparql/exec/operator.hpp"

namespace pathfinder::sparql::exec {

/// Joins each row with the names of those of `graphs` that exist, as the value of `name`.
OperatorPtr make_graph_names(Context& context, OperatorPtr input, Slot name,
                             rdf_store::GraphSet graphs);

}  // namespace pathfinder::sparql::exec
