#pragma once

#include <vector>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

// These run other plans once for each row of their input, with that row as the seed.

/// Gives the rows of each branch in turn. `substitution`, if any, is set to each row first.
OperatorPtr make_union(ThreadContext& context, OperatorPtr input, std::vector<OperatorPtr> branches,
                       Substitution* substitution = nullptr);

/// Gives the rows of `plan`, or the seed if there are none.
OperatorPtr make_optional(ThreadContext& context, OperatorPtr input, OperatorPtr plan);

/// Gives the seed if `plan` has no rows.
OperatorPtr make_anti_join(ThreadContext& context, OperatorPtr input, OperatorPtr plan);

}  // namespace pathfinder::query::exec
