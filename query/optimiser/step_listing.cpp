#include "query/optimiser/step_listing.hpp"

#include <algorithm>
#include <utility>

#include "query/algebra/builtin.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/sideways.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

/// Whether to put values for `step` into the group gives what a join with them does.
bool acts_as_join(const Group& group, const VariableSet& step) {
  const auto is_join = [&](const Group& part) { return acts_as_join(part, step); };
  const support::Overloaded is_plain{
      [](const Triple&) { return true; },
      [](const TripleTerm&) { return true; },
      [](const Values&) { return true; },
      [&](const Bind& bind) { return !step.contains(bind.variable); },
      [&](const Group& inner) { return is_join(inner); },
      [&](const Graph& graph) { return is_join(graph.group); },
      [&](const Union& choice) {
        return std::all_of(choice.branches.begin(), choice.branches.end(), is_join);
      },
      [](const auto&) { return false; }};
  return can_pass_into(group, step, true) &&
         std::all_of(group.elements.begin(), group.elements.end(),
                     [&](const Element& element) { return std::visit(is_plain, element.value); });
}

bool can_be_listed(const Group& group, const VariableSet& step) {
  return (step - always_bound(group)).empty() && acts_as_join(group, step);
}

/// What `filter` denies, if it is written as a negation.
std::optional<Expression> negation_of(const Expression& filter) {
  const Builtin builtin = builtin_of(filter);
  if (builtin == Builtin::kNot) return filter.arguments[0];
  if (builtin != Builtin::kNotEqual && builtin != Builtin::kNotIn) return {};
  Expression negation = filter;
  negation.function = name_of(builtin == Builtin::kNotEqual ? Builtin::kEqual : Builtin::kIn);
  return negation;
}

/// A pattern that has a solution exactly when `filter` does not pass.
std::optional<Group> failures_of(const Expression& filter) {
  const std::optional<Expression> negation = negation_of(filter);
  if (!negation) return {};
  if (negation->kind == Expression::Kind::kExists) return *negation->pattern;
  std::optional<Values> values = exactly_listed_values(*negation);
  if (!values) return {};
  return Group{.elements = {{std::move(*values)}}};
}

std::optional<ListedPattern> candidate_for(const StepCondition& each) {
  const Group& pattern = each.pattern;
  const std::vector<const Expression*> filters = conjuncts_of(pattern);
  if (each.cost || !pattern.elements.empty() || filters.empty()) return ListedPattern{pattern};
  if (filters.size() == 1 && filters[0]->kind == Expression::Kind::kExists) {
    return ListedPattern{*filters[0]->pattern};
  }
  Union failures;
  for (const Expression* filter : filters) {
    std::optional<Group> group = failures_of(*filter);
    if (!group) return {};
    failures.branches.push_back(std::move(*group));
  }
  if (filters.size() == 1) return ListedPattern{std::move(failures.branches[0]), true};
  return ListedPattern{Group{.elements = {{std::move(failures)}}}, true};
}

}  // namespace

std::optional<ListedPattern> pattern_to_list(const StepCondition& each, const VariableSet& step) {
  if (step.empty() || (each.cost && is_volatile(each.cost->expression))) return {};
  std::optional<ListedPattern> listed = candidate_for(each);
  if (listed && !can_be_listed(listed->group, step)) listed.reset();
  return listed;
}

}  // namespace pathfinder::query::optimiser
