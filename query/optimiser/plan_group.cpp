// The elements of a group, in turn.

#include <algorithm>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/exec/expressions.hpp"
#include "query/exec/joins/apply.hpp"
#include "query/optimiser/planner.hpp"
#include "query/optimiser/sideways.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

constexpr double kStepsOfAPath = 4;

void add_length_bounds(const Group& group, LengthBounds& bounds) {
  for (const Expression* filter : conjuncts_of(group)) {
    if (const auto bound = length_bound(*filter, group)) {
      const auto entry = bounds.try_emplace(bound->path, bound->most).first;
      entry->second = std::min(entry->second, bound->most);
    }
  }
}

/// What the SERVICEs of the group itself bind in each solution, if their endpoints are right.
VariableSet bound_remotely(const Group& group) {
  VariableSet bound;
  for (const Element& element : group.elements) {
    const auto* service = std::get_if<Service>(&element.value);
    if (service != nullptr && !service->silent) bound |= always_bound(service->group);
  }
  return bound;
}

}  // namespace

bool Planner::can_pass(const Plan& plan, const Group& group, bool with_filters,
                       const Scope& scope) const {
  if (plan.shape.is_unit) return true;
  const VariableSet passed = plan.shape.possible - scope.frame->shape.certain;
  return (options_.optimise || needs_bindings(group)) && can_pass_into(group, passed, with_filters);
}

void Planner::add_group(Plan& plan, const Group& group, const Scope& scope) {
  if (can_pass(plan, group, true, scope))
    return add_elements(plan, group, conjuncts_of(group), scope);
  add_hashed(plan, mentioned(group), scope,
             [&](Plan& alone, const Scope& inner) { add_group(alone, group, inner); });
}

// A triple or a table that is written after OPTIONAL, MINUS or BIND may be the most selective part
// of the group. It moves before them if they would not notice.
Planner::Elements Planner::with_joins_first(const Group& group) const {
  Elements first;
  Elements later;
  VariableSet bound;
  VariableSet first_variables;
  VariableSet blocked;
  for (const Element& element : group.elements) {
    const VariableSet variables = in_scope(element);
    const bool simple = std::holds_alternative<Triple>(element.value) ||
                        std::holds_alternative<Values>(element.value);
    const bool moves = options_.optimise && simple && variables.meets(first_variables) &&
                       !variables.meets(blocked);
    if (is_joined(element) && (later.empty() || moves)) {
      first.push_back(&element);
      first_variables |= variables;
      bound |= always_bound(element);
      continue;
    }
    const auto* bind = std::get_if<Bind>(&element.value);
    blocked |= bind != nullptr && is_volatile(bind->expression) ? first_variables
                                                                : noticed_by(element, bound);
    blocked |= variables - bound;
    later.push_back(&element);
  }
  first.insert(first.end(), later.begin(), later.end());
  return first;
}

void Planner::add_elements(Plan& plan, const Group& group,
                           const PendingFilters::Conditions& filters, Scope scope) {
  const Elements elements = with_joins_first(group);
  std::vector<Values> listed;  // `FILTER (?x = :a)` can start the join that binds ?x
  PendingFilters pending;
  if (options_.optimise) {
    if (!filters.empty()) add_length_bounds(group, scope.bounds);
    for (const Expression* filter : filters) {
      if (auto values = listed_values(*filter)) listed.push_back(std::move(*values));
    }
    pending = PendingFilters(filters, elements, plan.shape.possible);
  }

  for (std::size_t done = 0; done < elements.size();) {
    std::vector<Atom> atoms;
    VariableSet bound;
    const bool leads = done == 0;
    for (; done < elements.size() && is_joined(*elements[done]); ++done) {
      atomiser_.split(*elements[done], scope.graph, options_.optimise, atoms);
      if (leads && !listed.empty()) bound |= always_bound(*elements[done]);
    }
    for (Values& values : std::exchange(listed, {})) {
      const Variable variable = values.variables[0];
      if (!bound.contains(variable) || plan.shape.certain.contains(variable)) continue;
      atomiser_.split(atomiser_.own({std::move(values)}), scope.graph, false, atoms);
    }
    if (!atoms.empty()) {
      add_joins(plan, std::move(atoms), pending, scope);
    } else {
      name_graph(plan, scope);
      done += add_unjoined(plan, std::span(elements).subspan(done), scope);
    }
    add_filters(plan, pending.take_after(done, plan.shape.certain), scope);
  }
  add_filters(plan, options_.optimise ? pending.take_after(elements.size(), {}) : filters, scope);
}

std::size_t Planner::add_unjoined(Plan& plan, std::span<const Element* const> elements,
                                  const Scope& scope) {
  std::vector<Bind> binds;
  while (binds.size() < elements.size() &&
         std::holds_alternative<Bind>(elements[binds.size()]->value)) {
    binds.push_back(std::get<Bind>(elements[binds.size()]->value));
  }
  add_binds(plan, binds, scope);
  if (!binds.empty()) return binds.size();

  const Element& element = *elements.front();
  if (const auto* optional = std::get_if<Optional>(&element.value)) {
    add_optional(plan, optional->group, scope.without_bounds());
  } else if (const auto* minus = std::get_if<Minus>(&element.value)) {
    add_minus(plan, minus->group, scope.without_bounds());
  } else {
    const auto& unfold = std::get<Unfold>(element.value);
    functions::Evaluator path = compile(unfold.path, plan, scope);
    push(plan, exec::make_unfold(context_, std::move(plan.root), std::move(path), unfold),
         "unfold " + labels_.of(unfold.path), kStepsOfAPath);
    plan.shape.bind(always_bound(element), {});
  }
  return 1;
}

void Planner::add_optional(Plan& plan, const Group& group, const Scope& scope) {
  const std::size_t services = services_.size();
  Plan branch = branch_of(plan);
  if (can_pass(branch, group, false, scope) && !sends_less_alone(plan, group)) {
    add_elements(branch, group, conjuncts_of(group), scope);
  } else {
    add_hashed(branch, mentioned(group), scope,
               [&](Plan& alone, const Scope& inner) { add_elements(alone, group, {}, inner); });
    add_filters(branch, conjuncts_of(group), scope);
  }
  prefetch_services(plan, services);
  push(plan, exec::make_optional(context_, std::move(plan.root), std::move(branch.root)),
       "optional", std::max(branch.shape.rows, 1.0));
  plan.shape.possible |= branch.shape.possible;
}

void Planner::add_minus(Plan& plan, const Group& group, const Scope& scope) {
  const VariableSet shared = in_scope(group) & plan.shape.possible;
  if (shared.empty()) return;

  // If both sides always bind all that they share, MINUS asks whether the pattern has a match.
  const VariableSet remote = bound_remotely(group);
  const bool is_anti_join =
      (shared - (plan.shape.certain & (always_bound(group) | remote))).empty() &&
      can_pass(plan, group, true, scope);
  const double rows = plan.shape.rows * plan.shape.starts;
  if (is_anti_join && (remote.meets(shared) ||
                       rows * estimator_.of(group, shared).cost < estimator_.of(group, {}).cost)) {
    const std::size_t services = services_.size();
    Plan branch = branch_of(plan);
    add_group(branch, group, scope);
    prefetch_services(plan, services);
    return push(plan, exec::make_anti_join(context_, std::move(plan.root), std::move(branch.root)),
                "minus, by look-up", kFilterPasses);
  }
  auto [side, shape] =
      table_of(plan, mentioned(group), scope,
               [&](Plan& alone, const Scope& inner) { add_group(alone, group, inner); });
  side.columns = side.columns & plan.shape.possible;
  push(plan,
       exec::make_minus(context_, std::move(plan.root), std::move(side), shared & shape.possible,
                        scope.frame->substitution),
       "minus, by hash on " + labels_.of_each(shared, " "), kFilterPasses);
}

// One operator takes them all, since BNODE must know which expressions see the same solution.
void Planner::add_binds(Plan& plan, const std::vector<Bind>& binds, const Scope& scope) {
  if (binds.empty()) return;
  std::vector<exec::Assignment> assignments;
  for (const auto& [expression, variable] : binds) {
    assignments.push_back({compile(expression, plan, scope), variable});
    const bool certain = expression.kind == Expression::Kind::kConstant ||
                         (expression.kind == Expression::Kind::kVariable &&
                          plan.shape.certain.contains(expression.variable));
    plan.shape.bind(certain ? VariableSet{variable} : VariableSet(), {variable});
  }
  push(plan, exec::make_bind(context_, std::move(plan.root), std::move(assignments)),
       "bind " + labels_.of_each(binds, ", "));
}

// One operator takes them all, so that a thousand filters make no deep pipeline.
void Planner::add_filters(Plan& plan, const PendingFilters::Conditions& conditions,
                          const Scope& scope) {
  std::vector<const Expression*> kept = conditions;
  std::erase_if(kept, [&](const Expression* filter) { return implied_filters_.contains(filter); });
  if (kept.empty()) return;
  if (std::any_of(kept.begin(), kept.end(), [](const Expression* e) { return has_exists(*e); })) {
    name_graph(plan, scope);
  }
  std::vector<exec::Condition> tests;
  tests.reserve(kept.size());
  for (const Expression* condition : kept) {
    tests.push_back(
        {compile(*condition, plan, scope), &context_.filter_errors.tally_of(*condition)});
  }
  push(plan, exec::make_filter(context_, std::move(plan.root), std::move(tests)),
       "filter " + labels_.of_each(kept, ", "), kFilterPasses);
}

}  // namespace pathfinder::query::optimiser
