#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

/// Whether the steps make of many seeds what they make of each, and need no frame. A search is left
/// out, since it should stop at its first path.
bool takes_batches(const Pipeline& pattern) {
  return std::ranges::all_of(pattern.steps, [](const Step& step) {
    if (const auto* join = step.as<HashJoin>())
      return !join->side.correlated && !join->side.keys.empty();
    if (const auto* nodes = step.as<Nodes>()) return nodes->is_test;
    return step.is<Neighbours, Edges, Seek, Membership, HasNeighbour, EqualityKeys, EqualTerms,
                   SemiJoin, Filter, Extend>() &&
           !any_within(step, has_volatile_formula) &&
           !(step.is<SemiJoin>() && !step.as<SemiJoin>()->takes_batches);
  });
}

/// The same test with no pipeline, if its pattern is a lone triple.
Step::Action simplified(SemiJoin join) {
  const std::vector<Step>& steps = join.branch.pipeline.steps;
  if (steps.size() != 1) return join;
  if (const auto* hop = steps[0].as<Neighbours>(); hop != nullptr && hop->is_expansion()) {
    HasNeighbour test{hop->links.front(), join.negated};
    test.link.edges.reifiers.reset();
    return test;
  }
  if (!steps[0].is<Membership>()) return join;
  Membership test = *steps[0].as<Membership>();
  test.negated = test.negated != join.negated;
  return test;
}

/// Takes the pattern out of a condition that is EXISTS or NOT EXISTS, if it can have batches.
std::optional<SemiJoin> take_semi_join(Formula& condition, Plan& plan) {
  const bool negated = calls(*condition.expression, algebra::Builtin::kNot);
  const algebra::Expression& test =
      negated ? condition.expression->arguments[0] : *condition.expression;
  if (test.kind != algebra::Expression::Kind::kExists ||
      !takes_batches(condition.exists[0].pipeline))
    return {};
  return SemiJoin{
      {std::move(condition.exists[0].pipeline), plan.hidden_variable("row")}, negated, true};
}

/// Returns the steps that take the place of the conditions that it removes.
std::vector<Step> split_filter(Step& step, Plan& plan) {
  // A filter takes any number of conditions, where each step makes the pipeline deeper.
  constexpr std::size_t kMostJoins = 8;
  std::vector<Step> joins;
  std::vector<Filter::Condition>& conditions = step.as<Filter>()->conditions;
  for (Filter::Condition& condition : std::exchange(conditions, {})) {
    if (auto join =
            joins.size() < kMostJoins ? take_semi_join(condition.formula, plan) : std::nullopt) {
      joins.push_back({simplified(std::move(*join)), step.rows, {}});
    } else {
      conditions.push_back(std::move(condition));
    }
  }
  return joins;
}

}  // namespace

void make_semi_joins(Plan& plan, const Planning& /*planning*/) {
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    std::vector<Step>& steps = pipeline.steps;
    for (auto step = steps.begin(); step != steps.end(); ++step) {
      if (auto* join = step->as<SemiJoin>()) {
        join->takes_batches = takes_batches(join->branch.pipeline);
        step->action = simplified(std::move(*join));
      } else if (step->is<Filter>()) {
        std::vector<Step> joins = split_filter(*step, plan);
        step = steps.insert(step + 1, std::make_move_iterator(joins.begin()),
                            std::make_move_iterator(joins.end())) -
               1;
      }
    }
    drop_empty_filters(pipeline);
  });
}

}  // namespace pathfinder::query::optimiser
