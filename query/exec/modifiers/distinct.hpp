#pragma once

#include <cstddef>
#include <vector>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// Gives the first row with each combination of values of `variables`. After `remembered`
/// combinations it forgets them all, for callers that prefer a repeat to running out of memory.
OperatorPtr make_distinct(ThreadContext& context, OperatorPtr input,
                          std::vector<Variable> variables, std::size_t remembered = Operator::kAll);

}  // namespace pathfinder::query::exec
