#pragma once

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// Makes the operators of a pipeline that is in no frame but the whole query's, for the thread of
/// `context`. Throws InputError if a path expression is past the limit on the size of an automaton.
OperatorPtr build(const plan::Pipeline& pipeline, ThreadContext& context);

struct StepPatterns;
/// Makes those of the EACH of a search alone.
StepPatterns build_step_patterns(const plan::PathSearch& search, ThreadContext& context);

}  // namespace pathfinder::query::exec
