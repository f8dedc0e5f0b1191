#pragma once

#include <optional>

#include "query/exec/paths/step_pattern.hpp"

namespace pathfinder::query::exec {

/// `frame` is the one that the step is in. For a standard property path, an end that its row binds
/// counts as a constant, and so has a path of length zero even if the graph lacks it.
///
/// Throws InputError if the expression is past the limit on the size of an automaton.
OperatorPtr make_path_operator(Wiring wiring, const plan::PathSearch& step,
                               const Substitution& frame, StepPatterns each);

}  // namespace pathfinder::query::exec
