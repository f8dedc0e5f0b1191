#pragma once

#include "query/algebra/pattern.hpp"
#include "query/exec/operator.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::exec {

/// Joins each row with a table written in the query, hashed on `keys`. `values` outlives it.
OperatorPtr make_values(ThreadContext& context, OperatorPtr input, const algebra::Values& values,
                        const VariableSet& keys);

}  // namespace pathfinder::query::exec
