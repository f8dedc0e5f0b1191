#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "query/algebra/builtin.hpp"
#include "query/algebra/plan/parts.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;
using algebra::Expression;
using pathmodes::Selector;

/// A search by length keeps up to so many walks for each node, where ALL keeps one path.
constexpr std::uint64_t kMostPathsSelected = 1000;
/// Paths of up to so many steps are as quickly listed as selected.
constexpr std::uint32_t kFewSteps = 3;

bool has_long_repeat(const algebra::Path& path) {
  return (path.kind == algebra::Path::Kind::kRepeat && (!path.max || *path.max > kFewSteps)) ||
         std::ranges::any_of(path.operands, has_long_repeat);
}

bool lists_long_paths(const PathSearch& search) {
  return search.mode && search.mode->selector == Selector::kAll && search.path_variable &&
         has_long_repeat(*search.path) && (!search.max_length || *search.max_length > kFewSteps);
}

/// Whether `value` is the length of `path`, or a variable to which one of `steps` assigns that.
bool is_length_of(Variable path, const Expression& value, std::span<const Step> steps) {
  const auto is = [](const Expression& expression, Variable variable) {
    return expression.kind == Expression::Kind::kVariable && expression.variable == variable;
  };
  if (calls(value, algebra::Builtin::kPathLength))
    return value.arguments.size() == 1 && is(value.arguments[0], path);
  return std::ranges::any_of(steps, [&](const Step& step) {
    const auto* extend = step.as<Extend>();
    return extend != nullptr && std::ranges::any_of(extend->assignments, [&](const auto& each) {
             return is(value, each.variable) && is_length_of(path, *each.value.expression, {});
           });
  });
}

/// The variables that depend on `own` after `steps`. Empty if the steps may tell rows apart by
/// them.
std::optional<VariableSet> carried_through(std::span<const Step> steps, VariableSet own) {
  const auto uses_own = [&](const Step& step) {
    const Uses uses = uses_of(step);
    return own.meets(uses.reads | uses.binds);
  };
  for (const Step& step : steps) {
    if (step.is<Grouping, Distinct, Sort, Slice>() || any_within(step, has_volatile_formula))
      return {};
    if (!any_within(step, uses_own)) continue;
    if (!step.is<Extend>() || step.as<Extend>()->joins) return {};
    own |= uses_of(step).binds;
  }
  return own;
}

std::size_t steps_that_bind(const VariableSet& variables, Plan& plan) {
  std::size_t count = 0;
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    count += std::ranges::count_if(
        pipeline.steps, [&](const Step& step) { return variables.meets(uses_of(step).binds); });
  });
  return count;
}

// All paths between two ends fare alike on their way to the sort. So one that is not among the n
// shortest of its pair has n rows before it.
void select_for(const Sort& sort, std::uint64_t n, PathSearch& search,
                std::span<const Step> between, Plan& plan) {
  const Sort::Key& first = sort.keys.front();
  if (first.descending || !lists_long_paths(search) ||
      !is_length_of(*search.path_variable, *first.value.expression, between)) {
    return;
  }
  VariableSet own{*search.path_variable};
  for (const std::optional<Variable> variable : {search.cost_variable, search.marks_variable}) {
    if (variable) own.insert(*variable);
  }
  const std::optional<VariableSet> dependent = carried_through(between, own);
  if (!dependent || steps_that_bind(own, plan) != 1) return;

  const bool orders_ties =
      std::any_of(sort.keys.begin() + 1, sort.keys.end(), [&](const auto& key) {
        return is_volatile(*key.value.expression) ||
               dependent->meets(mentioned(*key.value.expression));
      });
  search.mode->selector = orders_ties ? Selector::kShortestGroups : Selector::kShortest;
  search.mode->k = n;
}

}  // namespace

void top_lengths(Plan& plan, const Planning& /*planning*/) {
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    const std::span<Step> steps = pipeline.steps;
    for (std::size_t last = 0; last + 1 < steps.size(); ++last) {
      const auto* sort = steps[last].as<Sort>();
      const auto* slice = steps[last + 1].as<Slice>();
      if (sort == nullptr || slice == nullptr || slice->limit.value_or(0) == 0) continue;
      if (*slice->limit > kMostPathsSelected || slice->offset > kMostPathsSelected - *slice->limit)
        continue;
      const std::uint64_t n = slice->offset + *slice->limit;
      for (std::size_t i = 0; i < last; ++i) {
        if (auto* search = steps[i].as<PathSearch>())
          select_for(*sort, n, *search, steps.first(last).subspan(i + 1), plan);
      }
    }
  });
}

}  // namespace pathfinder::query::optimiser
