#pragma once

#include <vector>

#include "sparql/exec/operator.hpp"

namespace pathfinder::sparql::exec {

// These run other plans once for each row of their input, with that row as the seed.

/// Gives the rows of each branch in turn. `substitution`, if any, is set to each row first.
OperatorPtr make_union(Context& context, OperatorPtr input, std::vector<OperatorPtr> branches,
                       Substitution* substitution = nullptr);

/// Gives the rows of `plan`, or the seed if there are none.
OperatorPtr make_optional(Context& context, OperatorPtr input, OperatorPtr plan);

/// Gives the seed if `plan` has no rows.
OperatorPtr make_anti_join(Context& context, OperatorPtr input, OperatorPtr plan);

}  // namespace pathfinder::sparql::exec
