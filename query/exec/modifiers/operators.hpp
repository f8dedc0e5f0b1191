#pragma once

#include <algorithm>
#include <vector>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// The operators that compute with the rows that they are given.

/// The formulas of a step, compiled, in the order of plan::for_each_formula.
using Evaluators = std::vector<functions::Evaluator>;

OperatorPtr make_filter(Wiring wiring, const plan::Filter& step, Evaluators conditions);
OperatorPtr make_extend(Wiring wiring, const plan::Extend& step, Evaluators values);
OperatorPtr make_unwind(Wiring wiring, const plan::Unwind& step, functions::Evaluator list);
OperatorPtr make_unfold(Wiring wiring, const plan::Unfold& step, functions::Evaluator path);
OperatorPtr make_grouping(Wiring wiring, const plan::Grouping& step, Evaluators formulas);
/// With `step.first`, it holds about twice that many rows.
OperatorPtr make_sort(Wiring wiring, const plan::Sort& step, Evaluators keys);
OperatorPtr make_distinct(Wiring wiring, const plan::Distinct& step);
OperatorPtr make_slice(Wiring wiring, const plan::Slice& step);
OperatorPtr make_construct(Wiring wiring, const plan::Construct& step);
OperatorPtr make_describe(Wiring wiring, const plan::Describe& step);

/// Whether they may be evaluated on whole batches, however long their values might be.
inline bool have_small_values(const Evaluators& evaluators) {
  return std::ranges::all_of(evaluators, &functions::Evaluator::has_small_values);
}

}  // namespace pathfinder::query::exec
