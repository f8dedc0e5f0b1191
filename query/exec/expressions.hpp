#pragma once

#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/exec/filter_errors.hpp"
#include "query/exec/operator.hpp"
#include "query/functions/evaluator.hpp"

/// The operators that evaluate an expression on each row. Where one binds a variable that the row
/// has a value for already, it joins on it.
namespace pathfinder::query::exec {

struct Condition {
  functions::Evaluator value;
  FilterErrors::Tally* tally;
};

/// Keeps the rows that pass all the conditions, which are tried in order.
OperatorPtr make_filter(ThreadContext& context, OperatorPtr input,
                        std::vector<Condition> conditions);

struct Assignment {
  functions::Evaluator value;
  Variable variable;
};

/// Makes the assignments in order. An error leaves the variable as it is.
OperatorPtr make_bind(ThreadContext& context, OperatorPtr input,
                      std::vector<Assignment> assignments);

/// Gives a row for each step of `path`, which is `unfold.path` compiled. `unfold` outlives it.
OperatorPtr make_unfold(ThreadContext& context, OperatorPtr input, functions::Evaluator path,
                        const algebra::Unfold& unfold);

}  // namespace pathfinder::query::exec
