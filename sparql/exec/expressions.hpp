#pragma once

#include <vector>

#include "sparql/algebra/pattern.hpp"
#include "sparql/exec/filter_errors.hpp"
#include "sparql/exec/operator.hpp"
#include "sparql/functions/evaluator.hpp"

/// The operators that evaluate an expression on each row. Where one binds a variable that the row
/// has a value for already, it joins on it.
namespace pathfinder::sparql::exec {

struct Condition {
  functions::Evaluator value;
  FilterErrors::Tally* tally;
};

/// Keeps the rows that pass all the conditions, which are tried in order.
OperatorPtr make_filter(Context& context, OperatorPtr input, std::vector<Condition> conditions);

struct Assignment {
  functions::Evaluator value;
  Variable variable;
};

/// Makes the assignments in order. An error leaves the variable as it is.
OperatorPtr make_bind(Context& context, OperatorPtr input, std::vector<Assignment> assignments);

/// Gives a row for each step of `path`, which is `unfold.path` compiled. `unfold` outlives it.
OperatorPtr make_unfold(Context& context, OperatorPtr input, functions::Evaluator path,
                        const algebra::Unfold& unfold);

}  // namespace pathfinder::sparql::exec
