#pragma once

#include "query/algebra/expression.hpp"

namespace pathfinder::query::functions {

/// See Evaluator::has_small_values.
[[nodiscard]] bool has_small_values(const algebra::Expression& expression);

}  // namespace pathfinder::query::functions
