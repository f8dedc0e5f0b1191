#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/passes/passes.hpp"
#include "query/optimiser/passes/readings.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;
using algebra::Expression;

/// For each path that is only measured, the variable of its length.
using Lengths = std::map<Variable, Variable>;

bool measures(const Expression& expression) {
  return calls(expression, algebra::Builtin::kPathLength);
}

bool reads_any(const Expression& expression, const Lengths& lengths) {
  if (expression.kind == Expression::Kind::kVariable) return lengths.contains(expression.variable);
  return std::ranges::any_of(expression.arguments,
                             [&](const Expression& each) { return reads_any(each, lengths); });
}

void read_lengths(Expression& expression, const Lengths& lengths) {
  // A path that stands alone is counted, and its length is bound in the same rows.
  const Expression& read = measures(expression) ? expression.arguments[0] : expression;
  if (read.kind == Expression::Kind::kVariable && lengths.contains(read.variable)) {
    expression = {.kind = Expression::Kind::kVariable,
                  .variable = lengths.at(read.variable),
                  .place = expression.place};
  }
  for (Expression& argument : expression.arguments) read_lengths(argument, lengths);
}

void read_lengths(Step& step, const Lengths& lengths, Plan& plan) {
  for_each_formula(step, [&](Formula& formula) {
    if (!reads_any(*formula.expression, lengths)) return;
    Expression rewritten = *formula.expression;
    read_lengths(rewritten, lengths);
    formula.expression = &plan.own(std::move(rewritten));
  });
  if (auto* grouping = step.as<Grouping>()) {
    for (Grouping::Aggregate& aggregate : grouping->aggregates) {
      if (aggregate.argument) aggregate.definition.argument = *aggregate.argument->expression;
    }
  }
  if (auto* join = step.as<HashJoin>()) {
    for (const auto& [path, length] : lengths) {
      if (join->side.columns.contains(path)) join->side.columns.insert(length);
    }
  }
}

}  // namespace

void measure_paths(Plan& plan, const Planning& /*planning*/) {
  std::optional<Readings> readings;
  Lengths lengths;
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    for (Step& step : pipeline.steps) {
      auto* search = step.as<PathSearch>();
      if (search == nullptr || !search->path_variable) continue;
      if (!readings) readings.emplace(plan, measures);
      if (!readings->is_private(*search->path_variable) || search->path_is_also_other()) continue;
      search->length_variable = plan.hidden_variable("length");
      lengths.emplace(*search->path_variable, *search->length_variable);
      search->path_variable.reset();
    }
  });
  if (lengths.empty()) return;
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    for (Step& step : pipeline.steps) read_lengths(step, lengths, plan);
  });
}

}  // namespace pathfinder::query::optimiser
