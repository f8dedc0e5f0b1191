// How each atom of a join is reached.

#include <algorithm>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/exec/joins/apply.hpp"
#include "query/exec/joins/values.hpp"
#include "query/exec/matching/graph_names.hpp"
#include "query/optimiser/join_order.hpp"
#include "query/optimiser/planner.hpp"
#include "query/optimiser/sideways.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

/// Larger results are computed again rather than kept, unless the standard leaves no choice.
constexpr double kMostHashedRows = 2e6;
/// A table must be built before the first row, and a LIMIT may never need it, so it has to win by
/// this factor.
constexpr double kHashMargin = 4;

bool is_scanned(const Atom& atom) {
  const auto* path = atom.as<PropertyPath>();
  return atom.as<Triple>() != nullptr ||
         (path != nullptr && path->path.kind == Path::Kind::kNegated);
}

Bind copy_of(Variable from, Variable to) {
  return {Expression{.kind = Expression::Kind::kVariable, .variable = from}, to};
}

}  // namespace

void Planner::add_joins(Plan& plan, std::vector<Atom> atoms, PendingFilters& filters,
                        const Scope& scope) {
  if (options_.optimise) {
    while (add_bound_service(plan, atoms, filters, scope)) {
    }
    order_joins(atoms, plan.shape.possible, plan.shape.rows, estimator_, context_.cancellation);
  }
  while (!atoms.empty()) {
    const bool taken = options_.optimise &&
                       (add_neighbours(plan, atoms) || add_product(plan, atoms, filters, scope));
    if (!taken) {
      add_atom(plan, atoms.front(), {scope.frame, atoms.front().graph, scope.bounds});
      atoms.erase(atoms.begin());
    }
    add_filters(plan, filters.take_between_joins(plan.shape.certain), scope);
  }
}

// A join that shares nothing with the rows so far is done once, not for each of them.
bool Planner::add_product(Plan& plan, std::vector<Atom>& atoms, PendingFilters& filters,
                          const Scope& scope) {
  if (plan.shape.rows <= 1 || atoms.front().variables.meets(plan.shape.possible)) return false;
  std::vector<Atom> all = atoms;
  const auto end = gather_component(all.begin(), all.end(), {});
  VariableSet variables;
  std::for_each(all.begin(), end, [&](const Atom& atom) { variables |= atom.variables; });
  const auto is_service = [](const Atom& atom) { return needs_bindings(*atom.element); };
  if (end == all.begin() + 1 || variables.meets(plan.shape.possible) ||
      std::any_of(all.begin(), end, is_service)) {
    return false;
  }
  std::for_each(all.begin(), end, [&](const Atom& atom) { variables |= mentioned(*atom.element); });
  add_hashed(plan, variables, {scope.frame, {}, scope.bounds},
             [&](Plan& alone, const Scope& inner) {
               add_joins(alone, {all.begin(), end}, filters, inner);
             });
  atoms.assign(end, all.end());
  return true;
}

void Planner::add_atom(Plan& plan, const Atom& atom, const Scope& scope) {
  if (atom.as<Values>() != nullptr) return add_values(plan, *atom.element);
  if (atom.as<Service>() != nullptr) return add_service(plan, *atom.element);
  if (const auto* subquery = atom.as<Subquery>())
    return add_subquery(plan, *subquery->select, scope);

  bool hashed = !plan.shape.is_unit && !options_.optimise;
  // For a triple with a bound end, the permutations are the hash table.
  const bool indexed = is_scanned(atom) && atom.variables.meets(plan.shape.possible);
  if (!plan.shape.is_unit && options_.optimise && !indexed) {
    const Estimate alone = estimator_.of(*atom.element, scope.frame->shape.possible);
    const Estimate passed = estimator_.of(*atom.element, plan.shape.possible);
    const double rows = plan.shape.rows * plan.shape.starts / scope.frame->shape.starts;
    hashed = alone.rows < kMostHashedRows &&
             (alone.cost + rows * (1 + passed.rows)) * kHashMargin < rows * passed.cost;
  }
  if (!hashed || needs_bindings(*atom.element)) return add_passed(plan, atom, scope);
  add_hashed(plan, mentioned(*atom.element), scope,
             [&](Plan& alone, const Scope& inner) { add_passed(alone, atom, inner); });
}

void Planner::add_passed(Plan& plan, const Atom& atom, const Scope& scope) {
  if (is_scanned(atom)) return add_scan(plan, atom);
  if (const auto* group = atom.as<Group>()) return add_group(plan, *group, scope);
  if (const auto* choice = atom.as<Union>()) return add_union(plan, *choice, scope);
  if (const auto* graph = atom.as<Graph>()) return add_graph(plan, *graph, scope);
  add_path(plan, atom, scope);
}

void Planner::add_union(Plan& plan, const Union& choice, const Scope& scope) {
  std::vector<exec::OperatorPtr> branches;
  Shape shape;
  double fanout = 0;
  const std::size_t services = services_.size();
  for (const Group& group : choice.branches) {
    Plan branch = branch_of(plan);
    add_group(branch, group, scope);
    shape.certain = branches.empty() ? branch.shape.certain : shape.certain & branch.shape.certain;
    shape.graphs = branches.empty() ? branch.shape.graphs : shape.graphs & branch.shape.graphs;
    shape.possible |= branch.shape.possible;
    fanout += branch.shape.rows;
    branches.push_back(std::move(branch.root));
  }
  prefetch_services(plan, services);
  push(plan, exec::make_union(context_, std::move(plan.root), std::move(branches)), "union",
       fanout);
  plan.shape.bind(shape.certain, shape.possible);
  plan.shape.graphs = std::move(shape.graphs);
}

void Planner::add_graph(Plan& plan, const Graph& graph, const Scope& scope) {
  const exec::Slot written = atomiser_.slot(graph.name);
  // The pattern is matched before the name is bound, so it must not see the name through its own
  // use of the variable.
  exec::Slot name = written;
  if (written.is_variable() && mentioned(graph.group).contains(written.variable)) {
    name.variable = atomiser_.hidden_variable("graph");
    if (plan.shape.possible.contains(written.variable)) {
      add_binds(plan, {copy_of(written.variable, name.variable)}, scope);
    }
  }
  const Scope inner{scope.frame, atomiser_.graph_named(name), scope.bounds};
  add_group(plan, graph.group, inner);
  name_graph(plan, inner);

  if (!written.is_variable()) {
    push(plan, exec::make_graph_names(context_, std::move(plan.root), name, dataset_.named_graphs),
         "graph " + labels_.of(graph.name));
  } else if (name != written) {
    add_binds(plan, {copy_of(name.variable, written.variable)}, scope);
  }
}

void Planner::add_values(Plan& plan, const Element& element) {
  const auto& values = std::get<Values>(element.value);
  const VariableSet variables(values.variables);
  const VariableSet certain = always_bound(element);
  push(plan,
       exec::make_values(context_, std::move(plan.root), values,
                         keys_between(plan.shape, certain, variables)),
       "values " + labels_.of_each(values.variables, " "), fanout_of(element, plan));
  plan.shape.bind(certain, variables);
}

std::pair<exec::TableSide, Shape> Planner::table_of(const Plan& plan, const VariableSet& mentioned,
                                                    const Scope& scope, const Pattern& pattern) {
  // What does not depend on the row that EXISTS is testing is built once for all of them.
  const VariableSet& substituted = scope.frame->shape.possible;
  const bool depends =
      mentioned.meets(substituted) || (scope.graph.name && substituted.contains(*scope.graph.name));
  const Frame& frame = depends ? *scope.frame : frames_.front();
  Plan alone = seed(frame.shape);
  pattern(alone, {&frame, scope.graph, scope.bounds});

  // A substituted variable has one value on both sides, and tells no rows apart.
  const VariableSet columns = alone.shape.possible - frame.shape.certain;
  VariableSet keys = keys_between(plan.shape, alone.shape.certain & columns, columns);
  return {exec::TableSide{std::move(alone.root), &frame.substitution, columns, std::move(keys)},
          std::move(alone.shape)};
}

void Planner::add_hashed(Plan& plan, const VariableSet& mentioned, const Scope& scope,
                         const Pattern& pattern) {
  auto [side, shape] = table_of(plan, mentioned, scope, pattern);
  const bool keyed = !side.keys.empty();
  std::string label = keyed ? "hash join on " + labels_.of_each(side.keys, " ") : "product";
  push(plan, exec::make_hash_join(context_, std::move(plan.root), std::move(side)),
       std::move(label), keyed ? std::min(shape.rows, 1.0) : shape.rows);
  plan.shape.bind(shape.certain, shape.possible);
  plan.shape.graphs |= shape.graphs;
}

}  // namespace pathfinder::query::optimiser
