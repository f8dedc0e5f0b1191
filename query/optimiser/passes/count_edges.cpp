#include "query/optimiser/passes/count_edges.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "query/algebra/builtin.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;
using algebra::Builtin;
using algebra::EdgeMatch;
using algebra::Expression;

/// If the condition says that the edge with this reifier differs from another, the other's reifier.
/// No query can name a reifier, so only that condition compares two.
std::optional<Variable> other_reifier(const Expression& condition, Variable reifier) {
  if (!calls(condition, Builtin::kNot) || !calls(condition.arguments[0], Builtin::kAnd)) return {};
  const Expression& test = condition.arguments[0].arguments[0];
  const auto is_variable = [](const Expression& each) {
    return each.kind == Expression::Kind::kVariable;
  };
  if (!calls(test, Builtin::kSameTerm) || !std::ranges::all_of(test.arguments, is_variable))
    return {};
  if (test.arguments[0].variable == reifier) return test.arguments[1].variable;
  if (test.arguments[1].variable == reifier) return test.arguments[0].variable;
  return {};
}

/// Empty unless each condition says that `match` differs from another edge.
std::vector<const EdgeMatch*> edges_told_apart(const Filter& filter, const EdgeMatch& match,
                                               Plan& plan) {
  std::map<Variable, const EdgeMatch*> by_reifier;
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    for (const Step& step : pipeline.steps) {
      if (const auto* edges = step.as<Edges>()) by_reifier[edges->match->reifier] = edges->match;
    }
  });
  std::vector<const EdgeMatch*> others;
  for (const Filter::Condition& condition : filter.conditions) {
    const std::optional<Variable> other =
        other_reifier(*condition.formula.expression, match.reifier);
    if (!other || !by_reifier.contains(*other)) return {};
    if (std::ranges::count(others, by_reifier[*other]) == 0) others.push_back(by_reifier[*other]);
  }
  return others;
}

}  // namespace

std::optional<Variable> count_edges(std::span<Step> steps, const Mentions& mentions, Plan& plan) {
  Edges& edges = *steps.front().as<Edges>();
  if (!edges.is_expansion()) return {};
  auto* filter = steps.size() > 1 ? steps[1].as<Filter>() : nullptr;
  std::vector<const EdgeMatch*> others;
  if (filter != nullptr) others = edges_told_apart(*filter, *edges.match, plan);
  const VariableSet compared = others.empty() ? VariableSet() : uses_of(steps[1]).reads;
  for (const Variable variable : uses_of(steps.front()).binds - VariableSet{edges.near()}) {
    if (mentions.of(variable) > (compared.contains(variable) ? 2 : 1)) return {};
  }
  if (!others.empty()) filter->conditions.clear();
  edges.uncounted = std::move(others);
  return edges.count = plan.hidden_variable("count");
}

}  // namespace pathfinder::query::optimiser
