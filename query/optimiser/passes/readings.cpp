#include "query/optimiser/passes/readings.hpp"

#include <algorithm>

#include "query/algebra/plan/parts.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Expression;

bool is_counted_variable(const plan::Formula& formula, const plan::Grouping& grouping) {
  return formula.expression->kind == Expression::Kind::kVariable &&
         std::ranges::any_of(grouping.aggregates, [&](const plan::Grouping::Aggregate& each) {
           return each.argument && &*each.argument == &formula && !each.definition.distinct &&
                  each.definition.function == algebra::Aggregate::Function::kCount;
         });
}

}  // namespace

Readings::Readings(plan::Plan& plan, const Spares& spares)
    : read_(plan.output), binders_(plan.variables.size()) {
  plan::for_each_pipeline(plan.root, [&](plan::Pipeline& pipeline) {
    for (const plan::Step& step : pipeline.steps) add(step, spares);
  });
}

void Readings::add(const plan::Step& step, const Spares& spares) {
  const auto* grouping = step.as<plan::Grouping>();
  for_each_formula(step, [&](const plan::Formula& formula) {
    if (grouping == nullptr || !is_counted_variable(formula, *grouping))
      add(*formula.expression, spares);
    for (const plan::Formula::Exists& exists : formula.exists) read_ |= exists.result;
    if (formula.graph && formula.graph->name) read_.insert(*formula.graph->name);
  });
  const plan::Uses uses = uses_of(step);
  for (const Variable variable : uses.binds) ++binders_[index_of(variable)];
  if (grouping != nullptr) {
    read_ |= VariableSet(grouping->visible);
  } else if (!step.is<plan::Filter, plan::Extend, plan::Sort, plan::Unwind>()) {
    read_ |= step.is<plan::PathSearch>() ? uses.reads : uses.reads | uses.binds;
  }
}

void Readings::add(const Expression& expression, const Spares& spares) {
  if (expression.kind == Expression::Kind::kVariable) read_.insert(expression.variable);
  const bool is_spared = expression.kind == Expression::Kind::kCall && spares(expression);
  for (const Expression& argument : expression.arguments) {
    if (!is_spared || argument.kind != Expression::Kind::kVariable) add(argument, spares);
  }
}

}  // namespace pathfinder::query::optimiser
