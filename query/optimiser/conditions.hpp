#pragma once

#include <optional>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/pattern.hpp"
#include "query/algebra/plan/plan.hpp"
#include "query/values/variable_set.hpp"

/// What the planner can learn from an expression.
namespace pathfinder::query::optimiser {

/// The filters of a group, with each `a && b` taken apart.
std::vector<const algebra::Expression*> conjuncts_of(const algebra::Group& group);
std::vector<const algebra::Expression*> conjuncts_of(const algebra::Expression& expression);

/// Whether two evaluations on one row may differ, so that their number must not change.
bool is_volatile(const algebra::Expression& expression);
/// The same of any formula of the step itself.
bool has_volatile_formula(const plan::Step& step);

bool has_exists(const algebra::Expression& expression);
/// Whether it calls path:degree, outside any EXISTS, and so reads the active graph.
bool has_degree(const algebra::Expression& expression);

/// What holds of b and a when `relation` holds of a and b; kOther unless it is `=` or an order.
algebra::Builtin converse_of(algebra::Builtin relation);

/// If `condition` holds only when one variable is one of some listed terms, those as a table, each
/// once. The variables of `resources` are known to be bound to no literal.
std::optional<algebra::Values> listed_values(const algebra::Expression& condition,
                                             const VariableSet& resources);

/// The same, if `condition` is also true for each term listed, and false for every other rather
/// than an error. So its negation passes exactly the terms that are not listed.
std::optional<algebra::Values> exactly_listed_values(const algebra::Expression& condition);

/// The share of rows that `condition` is taken to keep, judged by its form alone. More than 0 and
/// less than 1.
double share_passing(const algebra::Expression& condition);

/// About what it costs to test one row. A unit of cost is one row read from a scan.
double cost_of_testing(const algebra::Expression& condition);

}  // namespace pathfinder::query::optimiser
