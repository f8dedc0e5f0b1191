#pragma once

#include <string>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// Draws a plan as a tree. The steps of a pipeline are siblings, in the order that rows pass them;
/// a plan that a step runs hangs under it. A step's time includes those plans, not its input.
std::string explain(const Operator& root);

}  // namespace pathfinder::query::exec
