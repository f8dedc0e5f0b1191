#pragma once

#include "query/exec/operator.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::exec {

/// A plan that is evaluated alone and kept in a hash table, until its substitution changes.
struct TableSide {
  OperatorPtr plan;
  const Substitution* substitution = nullptr;
  VariableSet columns;  ///< what is kept of each solution
  VariableSet keys;     ///< the columns to hash on
};

/// Joins each row of `input` with the compatible solutions of `side`. Without keys, `side` is read
/// only as far as the output is.
OperatorPtr make_hash_join(ThreadContext& context, OperatorPtr input, TableSide side);

/// MINUS: drops each row that is compatible with a solution of `side`, if both bind one of the
/// variables `shared`. One that `substituted` binds is bound on both sides.
OperatorPtr make_minus(ThreadContext& context, OperatorPtr input, TableSide side,
                       VariableSet shared, const Substitution& substituted);

}  // namespace pathfinder::query::exec
