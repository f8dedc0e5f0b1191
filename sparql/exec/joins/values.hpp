#pragma once

#include "sparql/algebra/pattern.hpp"
#include "sparql/algebra/variable_set.hpp"
#include "sparql/exec/operator.hpp"

namespace pathfinder::sparql::exec {

/// Joins each row with a table written in the query, hashed on `keys`. `values` outlives it.
OperatorPtr make_values(Context& context, OperatorPtr input, const algebra::Values& values,
                        const VariableSet& keys);

}  // namespace pathfinder::sparql::exec
