#pragma once

#include <string>

#include "query/exec/thread_context.hpp"

namespace pathfinder::query::exec {

/// Draws the plan of `context` with the rows that were expected, and the rows and time so far. A
/// step's time includes the pipelines under it, not its input. Needs ThreadContext::halt first.
std::string explain(const ThreadContext& context);

}  // namespace pathfinder::query::exec
