#include "query/optimiser/lowering/joins.hpp"

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "query/algebra/scope.hpp"
#include "query/optimiser/join_order.hpp"
#include "query/optimiser/lowering/expressions.hpp"
#include "query/optimiser/lowering/graph_matching.hpp"
#include "query/optimiser/lowering/group.hpp"
#include "query/optimiser/lowering/matching.hpp"
#include "query/optimiser/lowering/products.hpp"
#include "query/optimiser/lowering/select.hpp"
#include "query/optimiser/lowering/services.hpp"
#include "query/optimiser/lowering/tables.hpp"
#include "query/optimiser/sideways.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

/// A table must be built before the first row, and a LIMIT may never need it, so it has to win by
/// this factor.
constexpr double kHashMargin = 4;

bool is_scanned(const Atom& atom) {
  const auto* path = atom.as<PropertyPath>();
  return atom.as<Triple>() != nullptr ||
         (path != nullptr && path->path.kind == Path::Kind::kNegated);
}

bool is_looked_up(const TripleTerm& triple, const VariableSet& bound) {
  const auto* subject = std::get_if<Variable>(&triple.parts.subject);
  return bound.contains(triple.term) || (subject != nullptr && bound.contains(*subject));
}

void add_copy(Draft& draft, Variable from, Variable to, const Scope& scope) {
  const Bind& copy =
      draft.bench.plan.own(Bind{{.kind = Expression::Kind::kVariable, .variable = from}, to});
  add_binds(draft, std::array{&copy}, scope);
}

void add_union(Draft& draft, const Union& choice, const Scope& scope) {
  plan::Union step;
  Shape shape;
  double fanout = 0;
  const std::size_t calls = draft.bench.remote_calls.size();
  for (const Group& group : choice.branches) {
    Draft branch = draft.branch();
    add_group(branch, group, scope);
    const bool is_first = step.branches.empty();
    shape.certain = is_first ? branch.shape.certain : shape.certain & branch.shape.certain;
    shape.graphs = is_first ? branch.shape.graphs : shape.graphs & branch.shape.graphs;
    shape.possible |= branch.shape.possible;
    fanout += branch.shape.rows;
    step.branches.push_back(std::move(branch.pipeline));
  }
  send_bindings_ahead(draft, calls);
  draft.push(std::move(step), fanout);
  draft.shape.bind(shape.certain, shape.possible);
  draft.shape.graphs = std::move(shape.graphs);
}

void add_graph(Draft& draft, const Graph& graph, const Scope& scope) {
  Workbench& bench = draft.bench;
  const plan::Slot written = bench.atomiser.slot(graph.name);
  // The pattern is matched before the name is bound, so it must not see the name through its own
  // use of the variable.
  plan::Slot name = written;
  if (written.is_variable() && mentioned(graph.group).contains(written.variable)) {
    name.variable = bench.plan.hidden_variable("graph");
    if (draft.shape.possible.contains(written.variable))
      add_copy(draft, written.variable, name.variable, scope);
  }
  const Scope inner{scope.frame, bench.atomiser.graph_named(name)};
  add_group(draft, graph.group, inner);
  draft.name_graph(inner);
  if (!written.is_variable()) {
    draft.push(plan::GraphNames{name, bench.dataset.named_graphs});
  } else if (name != written) {
    add_copy(draft, name.variable, written.variable, scope);
  }
}

void add_passed(Draft& draft, const Atom& atom, const Scope& scope) {
  if (is_scanned(atom)) return add_scan(draft, atom);
  if (atom.as<TripleTerm>() != nullptr) return add_triple_term(draft, atom);
  if (atom.as<NodeMatch>() != nullptr) return add_nodes(draft, atom);
  if (atom.as<EdgeMatch>() != nullptr) return add_edges(draft, atom);
  if (const auto* group = atom.as<Group>()) return add_group(draft, *group, scope);
  if (const auto* choice = atom.as<Union>()) return add_union(draft, *choice, scope);
  if (const auto* graph = atom.as<Graph>()) return add_graph(draft, *graph, scope);
  add_path(draft, atom, scope);
}

bool is_best_hashed(const Draft& draft, const Atom& atom, const Scope& scope) {
  if (draft.shape.is_unit || needs_bindings(*atom.element) || !atom.needs.empty()) return false;
  // Taking a term apart, or seeking its subject, costs less than any table would.
  if (const auto* triple = atom.as<TripleTerm>();
      triple != nullptr && is_looked_up(*triple, draft.shape.certain))
    return false;
  if (!draft.optimises()) return true;
  // For a triple with a bound end, the permutations are the hash table.
  const bool is_indexed =
      is_scanned(atom) || atom.as<NodeMatch>() != nullptr || atom.as<EdgeMatch>() != nullptr;
  if (is_indexed && atom.variables.meets(draft.shape.possible)) return false;
  const Estimate alone = draft.bench.estimator.of(*atom.element, scope.frame->possible);
  const Estimate passed = draft.bench.estimator.of(*atom.element, draft.shape.possible);
  const double rows = draft.shape.rows * draft.shape.starts / scope.frame->starts;
  return alone.rows < kMostHashedRows &&
         (alone.cost + rows * (1 + passed.rows)) * kHashMargin < rows * passed.cost;
}

void add_atom(Draft& draft, const Atom& atom, const Scope& scope) {
  if (atom.as<Values>() != nullptr) return add_values(draft, *atom.element);
  if (atom.as<Service>() != nullptr) return add_service(draft, *atom.element);
  if (const auto* subquery = atom.as<Subquery>())
    return add_subquery(draft, *subquery->select, scope);
  if (!is_best_hashed(draft, atom, scope)) return add_passed(draft, atom, scope);
  add_hashed(draft, mentioned(*atom.element), scope,
             [&](Draft& alone, const Scope& inner) { add_passed(alone, atom, inner); });
}

}  // namespace

void add_joins(Draft& draft, std::vector<Atom> atoms, PendingFilters& filters, const Scope& scope) {
  const bool tests_early = draft.optimises() && draft.bench.query.on_property_graph;
  if (tests_early) {
    add_graph_tests(draft, atoms);
    add_settled_filters(draft, filters, scope);
  }
  if (draft.optimises()) {
    while (add_bound_service(draft, atoms, filters, scope)) {
    }
    draft.bench.estimator.note_annotations(atoms);
    order_joins(atoms, draft.shape.possible, draft.shape.rows, filters.movable(),
                draft.bench.estimator, draft.bench.cancellation);
  }
  while (!atoms.empty()) {
    const bool taken = draft.optimises() && (add_neighbours(draft, atoms) ||
                                             add_unconnected(draft, atoms, filters, scope) ||
                                             add_graph_start(draft, atoms, filters));
    if (!taken) {
      add_atom(draft, atoms.front(), {scope.frame, atoms.front().graph});
      atoms.erase(atoms.begin());
    }
    if (tests_early) add_graph_tests(draft, atoms);
    add_settled_filters(draft, filters, scope);
  }
}

}  // namespace pathfinder::query::optimiser
