#include "query/optimiser/lowering/group.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/scope.hpp"
#include "query/functions/graph/range.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/lowering/expressions.hpp"
#include "query/optimiser/lowering/graph_atoms.hpp"
#include "query/optimiser/lowering/joins.hpp"
#include "query/optimiser/lowering/services.hpp"
#include "query/optimiser/lowering/tables.hpp"
#include "query/optimiser/sideways.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;
using Elements = std::vector<const Element*>;

constexpr double kStepsOfAPath = 4;
constexpr double kItemsOfAList = 10;

/// A range is counted off from its bounds, so that it takes no memory however long it is.
const Expression& items_of(const Unwind& unwind, Draft& draft) {
  if (unwind.list.function != graph_function("range")) return unwind.list;
  Expression bounds = unwind.list;
  bounds.function = graph_function(functions::Range::kBounds);
  return draft.bench.plan.own(std::move(bounds));
}

void add_elements(Draft& draft, const Group& group, const PendingFilters::Conditions& filters,
                  const Scope& scope);

bool can_pass(const Draft& draft, const Group& group, bool with_filters, const Scope& scope) {
  if (draft.shape.is_unit) return true;
  const VariableSet passed = draft.shape.possible - scope.frame->certain;
  return (draft.optimises() || needs_bindings(group)) && can_pass_into(group, passed, with_filters);
}

/// A triple or a table that is written after OPTIONAL, MINUS or BIND may be the most selective part
/// of the group. With `may_move`, it goes before them if they would not notice.
Elements with_joins_first(const Group& group, bool may_move) {
  Elements first;
  Elements later;
  VariableSet bound;
  VariableSet first_variables;
  VariableSet blocked;
  for (const Element& element : group.elements) {
    const VariableSet variables = in_scope(element);
    const bool simple = is_triple_or_term(element) || std::holds_alternative<Values>(element.value);
    const bool moves =
        may_move && simple && variables.meets(first_variables) && !variables.meets(blocked);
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

plan::NumberedBranch numbered(Draft& branch) {
  return {std::move(branch.pipeline), branch.bench.plan.hidden_variable("row")};
}

void add_optional(Draft& draft, const Group& group, const Scope& scope) {
  const std::size_t calls = draft.bench.remote_calls.size();
  Draft branch = draft.branch();
  if (can_pass(branch, group, false, scope) && !sends_less_alone(draft, group)) {
    add_elements(branch, group, conjuncts_of(group), scope);
  } else {
    add_hashed(branch, mentioned(group), scope,
               [&](Draft& alone, const Scope& inner) { add_elements(alone, group, {}, inner); });
    add_filters(branch, conjuncts_of(group), &group, scope);
  }
  send_bindings_ahead(draft, calls);
  draft.push(plan::LeftJoin{numbered(branch)}, std::max(branch.shape.rows, 1.0));
  draft.shape.possible |= branch.shape.possible;
}

/// Whether to match the group for each row is cheaper than to evaluate it once.
bool is_best_looked_up(const Draft& draft, const Group& group, const VariableSet& shared) {
  // For a lone triple, the store's indexes are the hash table.
  const Triple* triple = group.elements.size() == 1 && group.filters.empty()
                             ? std::get_if<Triple>(&group.elements[0].value)
                             : nullptr;
  if (draft.optimises() && triple != nullptr &&
      !std::holds_alternative<Variable>(triple->predicate))
    return true;
  Estimator& estimator = draft.bench.estimator;
  const double rows = draft.shape.rows * draft.shape.starts;
  return rows * estimator.of(group, shared).cost < estimator.of(group, {}).cost;
}

void add_minus(Draft& draft, const Group& group, const Scope& scope) {
  const VariableSet shared = in_scope(group) & draft.shape.possible;
  if (shared.empty()) return;

  // If both sides always bind all that they share, MINUS asks whether the pattern has a match.
  const VariableSet remote = bound_remotely(group);
  const bool is_anti_join =
      (shared - (draft.shape.certain & (always_bound(group) | remote))).empty() &&
      can_pass(draft, group, true, scope);
  if (is_anti_join && (remote.meets(shared) || is_best_looked_up(draft, group, shared))) {
    const std::size_t calls = draft.bench.remote_calls.size();
    Draft branch = draft.branch();
    add_group(branch, group, scope);
    send_bindings_ahead(draft, calls);
    return draft.push(plan::SemiJoin{.branch = numbered(branch), .negated = true}, kFilterPasses);
  }
  auto [side, shape] =
      side_of(draft, mentioned(group), scope,
              [&](Draft& alone, const Scope& inner) { add_group(alone, group, inner); });
  side.columns = side.columns & draft.shape.possible;
  draft.push(plan::HashMinus{std::move(side), shared & shape.possible}, kFilterPasses);
}

void add_lateral(Draft& draft, const Lateral& lateral, const Scope& scope) {
  PendingFilters::Conditions tests;
  for (const Variable variable : VariableSet(lateral.required) - draft.shape.certain) {
    tests.push_back(&draft.bench.plan.own(
        Expression{.kind = Expression::Kind::kCall,
                   .function = std::string(name_of(Builtin::kBound)),
                   .arguments = {{.kind = Expression::Kind::kVariable, .variable = variable}}}));
  }
  add_filters(draft, tests, nullptr, scope);
  draft.shape.bind(VariableSet(lateral.required), {});
  const auto add = [&](Draft& rows, const Scope& inner) {
    add_elements(rows, lateral.group, conjuncts_of(lateral.group), inner);
  };
  lateral.is_frame ? add_frame(draft, scope, add) : add(draft, scope);
}

/// Adds the first element, or a run of BINDs, and returns how many it took.
std::size_t add_unjoined(Draft& draft, std::span<const Element* const> elements,
                         const Scope& scope) {
  std::vector<const Bind*> binds;
  while (binds.size() < elements.size() &&
         std::holds_alternative<Bind>(elements[binds.size()]->value)) {
    binds.push_back(&std::get<Bind>(elements[binds.size()]->value));
  }
  add_binds(draft, binds, scope);
  if (!binds.empty()) return binds.size();

  const Element& element = *elements.front();
  if (const auto* optional = std::get_if<Optional>(&element.value)) {
    add_optional(draft, optional->group, scope);
  } else if (const auto* minus = std::get_if<Minus>(&element.value)) {
    add_minus(draft, minus->group, scope);
  } else if (const auto* lateral = std::get_if<Lateral>(&element.value)) {
    add_lateral(draft, *lateral, scope);
  } else if (const auto* unwind = std::get_if<Unwind>(&element.value)) {
    draft.push(plan::Unwind{formula_of(draft, items_of(*unwind, draft), scope), unwind},
               kItemsOfAList);
    draft.shape.bind(always_bound(element), in_scope(element));
  } else {
    const auto& unfold = std::get<Unfold>(element.value);
    draft.push(plan::Unfold{formula_of(draft, unfold.path, scope), &unfold}, kStepsOfAPath);
    draft.shape.bind(always_bound(element), {});
  }
  return 1;
}

/// `FILTER (?x = :a)` can start the join that binds ?x: adds a table for each such filter.
void list_filtered_values(Draft& draft, const PendingFilters::Conditions& filters,
                          const Scope& scope, std::vector<Atom>& atoms) {
  VariableSet bound;
  VariableSet resources;
  for (const Atom& atom : atoms) {
    bound |= always_bound(*atom.element);
    const auto* triple = atom.as<Triple>();
    if (triple == nullptr) continue;
    for (const Node* node : {&triple->subject, &triple->predicate}) {
      if (const auto* variable = std::get_if<Variable>(node)) resources.insert(*variable);
    }
  }
  for (const Expression* filter : filters) {
    std::optional<Values> values = listed_values(*filter, resources);
    if (!values) continue;
    const Variable variable = values->variables[0];
    if (!bound.contains(variable) || draft.shape.certain.contains(variable)) continue;
    draft.bench.atomiser.split(draft.bench.plan.own(Element{std::move(*values)}), scope.graph,
                               false, atoms);
  }
}

/// A path pattern with WITH sees the values that come before it. It can be ordered among other
/// joins if those are certain; `before` are the joins that precede it.
bool must_keep_place(const Element& element, std::span<const Atom> before, const Shape& rows,
                     const Group& group) {
  const VariableSet imports = imports_of(element);
  if (imports.empty()) return false;
  VariableSet unsure = imports - rows.certain;
  const auto is_remote = [](const Element& each) {
    return std::holds_alternative<Service>(each.value) || needs_bindings(each);
  };
  if (unsure.meets(rows.possible) || std::ranges::any_of(group.elements, is_remote)) return true;
  for (const Atom& atom : before) unsure = unsure - always_bound(*atom.element);
  return !unsure.empty();
}

/// Needs that the draft's bindings can be passed into the elements.
void add_elements(Draft& draft, const Group& group, const PendingFilters::Conditions& filters,
                  const Scope& scope) {
  const bool optimise = draft.optimises();
  const Elements elements = with_joins_first(group, optimise);
  PendingFilters pending;
  if (optimise) {
    pending = PendingFilters(group, filters, elements, draft.shape.possible,
                             scope.graph.name.has_value());
  }

  for (std::size_t done = 0; done < elements.size();) {
    const std::size_t first = done;
    std::vector<Atom> atoms;
    while (done < elements.size() && is_joined(*elements[done])) {
      const bool is_alone = must_keep_place(*elements[done], atoms, draft.shape, group);
      if (is_alone && !atoms.empty()) break;
      draft.bench.atomiser.split(*elements[done++], scope.graph, optimise, atoms);
      atoms.back().variables |= is_alone ? VariableSet() : atoms.back().needs;
      if (is_alone) break;
    }
    if (atoms.empty()) {
      draft.name_graph(scope);
      done += add_unjoined(draft, std::span(elements).subspan(done), scope);
    } else {
      if (optimise && first == 0 && !filters.empty() && atoms.front().needs.empty())
        list_filtered_values(draft, filters, scope, atoms);
      pending.enter_join(first, done);
      if (optimise && draft.bench.query.on_property_graph)
        prepare_graph_atoms(draft, atoms, pending, scope);
      add_joins(draft, std::move(atoms), pending, scope);
    }
    add_filters(draft, pending.take_after(done, draft.shape.certain), &group, scope);
  }
  add_filters(draft, optimise ? pending.take_after(elements.size(), {}) : filters, &group, scope);
}

}  // namespace

void add_group(Draft& draft, const Group& group, const Scope& scope) {
  if (can_pass(draft, group, true, scope)) {
    return add_elements(draft, group, conjuncts_of(group), scope);
  }
  add_hashed(draft, mentioned(group), scope,
             [&](Draft& alone, const Scope& inner) { add_group(alone, group, inner); });
}

}  // namespace pathfinder::query::optimiser
