#pragma once

#include "query/algebra/expression.hpp"
#include "support/warnings.hpp"

namespace pathfinder::query::functions {

/// Warns of a call that fits no function, and is therefore an expression error. In our own
/// namespace an unknown name is certainly a slip, so that throws InputError.
void report_unknown_function(const algebra::Expression& call, support::Warnings& warnings);

}  // namespace pathfinder::query::functions
