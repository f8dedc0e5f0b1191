#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/length_bound.hpp"
#include "query/optimiser/passes/filtered_searches.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Builtin;
using algebra::Expression;

constexpr double kNoBound = std::numeric_limits<double>::infinity();

/// A search adds doubles, where the filter may add and compare xsd:floats.
constexpr double kFloatSlack = 1 + 1e-4;

/// No greater value of `total` gives `condition` the value `truth`.
double upper_bound(const Expression& condition, Variable total, bool truth) {
  const Builtin builtin = numeric_builtin_of(condition);
  const std::vector<Expression>& operands = condition.arguments;
  if (builtin == Builtin::kNot) return upper_bound(operands[0], total, !truth);
  if (builtin == Builtin::kAnd || builtin == Builtin::kOr) {
    const bool needs_all = (builtin == Builtin::kAnd) == truth;
    double bound = needs_all ? kNoBound : 0;
    for (const Expression& operand : operands) {
      const double own = upper_bound(operand, total, truth);
      bound = needs_all ? std::min(bound, own) : std::max(bound, own);
    }
    return bound;
  }

  const auto is_total = [&](const Expression& operand) {
    return operand.kind == Expression::Kind::kVariable && operand.variable == total;
  };
  if (operands.size() < 2 || (!is_total(operands[0]) && !is_total(operands[1]))) return kNoBound;
  const bool is_left = is_total(operands[0]);
  const bool is_less = builtin == Builtin::kLess || builtin == Builtin::kLessOrEqual;
  const bool is_greater = builtin == Builtin::kGreater || builtin == Builtin::kGreaterOrEqual;
  const bool is_equal = builtin == (truth ? Builtin::kEqual : Builtin::kNotEqual) ||
                        (is_left && builtin == (truth ? Builtin::kIn : Builtin::kNotIn));
  if (!is_equal && !(is_left == truth ? is_less : is_greater)) return kNoBound;

  double bound = 0;
  for (const Expression& operand :
       std::span(operands).subspan(is_left ? 1 : 0, operands.size() - 1)) {
    const auto number = number_in(operand);
    if (!number || std::isnan(number->to_double())) return kNoBound;
    bound = std::max(bound, number->to_double());
  }
  return bound;
}

void bound_costs_in(plan::Pipeline& pipeline) {
  bool has_costs = false;
  for (std::size_t i = 0; i < pipeline.steps.size(); ++i) {
    const auto* filter = pipeline.steps[i].as<plan::Filter>();
    has_costs = has_costs || any_within(pipeline.steps[i], [](const plan::Step& step) {
                  return step.is<plan::PathSearch>() && step.as<plan::PathSearch>()->cost_variable;
                });
    if (filter == nullptr || !has_costs) continue;
    for (const plan::Filter::Condition& condition : filter->conditions) {
      for (const Variable total : mentioned(*condition.formula.expression)) {
        const double most = upper_bound(*condition.formula.expression, total, true) * kFloatSlack;
        if (most == kNoBound) continue;
        bound_searches(std::span(pipeline.steps).first(i), total, [&](plan::PathSearch& search) {
          if (search.cost_variable == total)
            search.max_cost = std::min(search.max_cost.value_or(most), most);
          return false;
        });
      }
    }
  }
}

}  // namespace

void bound_costs(plan::Plan& plan, const Planning& /*planning*/) {
  for_each_pipeline(plan.root, bound_costs_in);
}

}  // namespace pathfinder::query::optimiser
