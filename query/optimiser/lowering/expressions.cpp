#include "query/optimiser/lowering/expressions.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "query/algebra/builtin.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/lowering/group.hpp"
#include "query/optimiser/lowering/services.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Expression;

/// `locals` are the variables of the lambdas around the expression.
void plan_patterns(Draft& draft, const Expression& expression, const VariableSet& locals,
                   const Scope& scope, plan::Formula& formula) {
  if (expression.kind == Expression::Kind::kLambda) {
    return plan_patterns(draft, expression.arguments[0], locals | VariableSet{expression.variable},
                         scope, formula);
  }
  for (const Expression& argument : expression.arguments)
    plan_patterns(draft, argument, locals, scope, formula);
  if (!expression.pattern) return;
  const std::size_t calls = draft.bench.remote_calls.size();
  Shape frame = frame_for(draft.shape);
  frame.bind({}, locals);
  Draft pattern(draft.bench, frame);
  add_group(pattern, *expression.pattern, {&frame, scope.graph});
  formula.exists.push_back({expression.pattern.get(), std::move(pattern.pipeline), locals});
  if (expression.kind == Expression::Kind::kSubquery)
    formula.exists.back().result = {expression.variable};
  send_bindings_ahead(draft, calls);
}

}  // namespace

plan::Formula formula_of(Draft& draft, const Expression& expression, const Scope& scope) {
  plan::Formula formula{&expression, {}};
  if (has_degree(expression)) {
    draft.name_graph(scope);
    formula.graph = scope.graph;
  }
  plan_patterns(draft, expression, {}, scope, formula);
  return formula;
}

bool is_certain(const Expression& expression, const Shape& rows) {
  if (calls(expression, algebra::Builtin::kEdge))
    return (mentioned(expression) - rows.certain).empty();
  return expression.kind == Expression::Kind::kConstant ||
         (expression.kind == Expression::Kind::kVariable &&
          rows.certain.contains(expression.variable));
}

void add_binds(Draft& draft, std::span<const algebra::Bind* const> binds, const Scope& scope) {
  if (binds.empty()) return;
  plan::Extend extend;
  for (const algebra::Bind* bind : binds) {
    const Variable variable = bind->variable;
    extend.assignments.push_back({formula_of(draft, bind->expression, scope), variable});
    extend.joins |= draft.shape.possible.contains(variable);
    const bool certain = is_certain(bind->expression, draft.shape);
    draft.shape.bind(certain ? VariableSet{variable} : VariableSet(), {variable});
  }
  draft.push(std::move(extend));
}

void add_filters(Draft& draft, const PendingFilters::Conditions& conditions,
                 const algebra::Group* group, const Scope& scope) {
  if (conditions.empty()) return;
  if (std::ranges::any_of(conditions, [](const Expression* e) { return has_exists(*e); })) {
    draft.name_graph(scope);
  }
  plan::Filter filter;
  double share = 1;
  for (const Expression* condition : conditions) {
    filter.conditions.push_back({formula_of(draft, *condition, scope), group});
    share *= draft.bench.estimator.share_of(*condition);
  }
  draft.push(std::move(filter), share);
}

void add_settled_filters(Draft& draft, PendingFilters& filters, const Scope& scope) {
  add_filters(draft, filters.take_between_joins(draft.shape.certain), filters.group(), scope);
}

}  // namespace pathfinder::query::optimiser
