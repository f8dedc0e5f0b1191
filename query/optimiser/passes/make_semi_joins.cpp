#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

/// A step that keeps the rows for which `pattern` has a solution, or with `negated` has none.
std::optional<Step::Action> as_semi_join(const Pipeline& pattern, bool negated) {
  if (pattern.steps.size() != 1) return {};
  const Step& only = pattern.steps.front();
  if (const auto* join = only.as<Neighbours>(); join != nullptr && join->is_expansion()) {
    return HasNeighbour{join->links.front(), negated};
  }
  if (!only.is<Membership>()) return {};
  Membership test = *only.as<Membership>();
  test.negated = test.negated != negated;
  return test;
}

std::optional<Step::Action> as_semi_join(const Formula& condition) {
  const bool negated = calls(*condition.expression, algebra::Builtin::kNot);
  const algebra::Expression& test =
      negated ? condition.expression->arguments[0] : *condition.expression;
  if (test.kind != algebra::Expression::Kind::kExists) return {};
  return as_semi_join(condition.exists.front().pipeline, negated);
}

void make_semi_joins_in(Pipeline& pipeline) {
  for (std::size_t i = 0; i < pipeline.steps.size(); ++i) {
    Step& step = pipeline.steps[i];
    std::vector<Step> tests;
    if (const auto* join = step.as<AntiJoin>()) {
      if (auto test = as_semi_join(join->branch, true)) step.action = std::move(*test);
    } else if (auto* filter = step.as<Filter>()) {
      // A filter takes any number of conditions, where each step makes the pipeline deeper.
      constexpr std::size_t kMostTests = 8;
      std::erase_if(filter->conditions, [&](const Filter::Condition& condition) {
        auto test = tests.size() < kMostTests ? as_semi_join(condition.formula) : std::nullopt;
        if (test) tests.push_back({std::move(*test), step.rows, {}});
        return test.has_value();
      });
    }
    pipeline.steps.insert(pipeline.steps.begin() + static_cast<std::ptrdiff_t>(i) + 1,
                          std::make_move_iterator(tests.begin()),
                          std::make_move_iterator(tests.end()));
  }
  drop_empty_filters(pipeline);
}

}  // namespace

void make_semi_joins(Plan& plan, const Planning& /*planning*/) {
  for_each_pipeline(plan.root, make_semi_joins_in);
}

}  // namespace pathfinder::query::optimiser
