#include "query/optimiser/lowering/graph_atoms.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/seeks.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

bool may_be_empty(const Path& path) {
  if (path.kind == Path::Kind::kRepeat && path.min == 0) return true;
  if (path.kind == Path::Kind::kAlternative)
    return std::ranges::any_of(path.operands, may_be_empty);
  return !path.operands.empty() && std::ranges::all_of(path.operands, may_be_empty);
}

/// The variables at the ends of an edge, or of a path that follows only edges.
VariableSet ends_of(const Atom& atom) {
  if (const auto* edge = atom.as<EdgeMatch>()) return {edge->from, edge->to};
  VariableSet ends;
  const auto* path = atom.as<PathPattern>();
  if (path == nullptr || !path->between_nodes) return ends;
  for (const Node* end : {&path->subject, &path->object}) {
    if (const auto* variable = std::get_if<Variable>(end)) ends.insert(*variable);
  }
  return ends;
}

void drop_implied_nodes(std::vector<Atom>& atoms, bool has_reifiers) {
  VariableSet nodes;
  VariableSet needed;
  VariableSet labelled;
  std::vector<VariableSet> joined;  // by a path that may be empty: if one is a node, both are
  for (const Atom& atom : atoms) {
    needed |= atom.needs;
    if (atom.as<Triple>() != nullptr && atom.is_test_of_node) labelled |= atom.variables;
    const auto* path = atom.as<PathPattern>();
    if (path != nullptr && may_be_empty(path->path)) {
      joined.push_back(ends_of(atom));
    } else {
      nodes |= ends_of(atom);
    }
  }
  if (!has_reifiers) nodes |= labelled;
  std::erase_if(atoms, [&](const Atom& atom) {
    const auto* match = atom.as<NodeMatch>();
    if (match == nullptr) return false;
    const Variable node = match->node;
    const bool is_implied = nodes.contains(node) || std::ranges::any_of(joined, [&](auto& ends) {
                              return ends.contains(node) && ends.meets(nodes);
                            });
    nodes.insert(node);
    // A search that imports a node cannot be what binds it.
    return is_implied && (!needed.contains(node) || labelled.contains(node));
  });
}

/// The filters that tell edges apart are many and drop next to nothing, so the order of the joins
/// is chosen without them.
void set_aside_weak_filters(const PendingFilters::Conditions& filters, Estimator& estimator) {
  constexpr double kNearlyAll = 0.999;
  const std::string different_edges = graph_function("differentEdges");
  for (const Expression* filter : filters) {
    if (filter->function == different_edges || share_passing(*filter) > kNearlyAll)
      estimator.note_share(*filter, 1);
  }
}

}  // namespace

void prepare_graph_atoms(Draft& draft, std::vector<Atom>& atoms, const PendingFilters& filters,
                         const Scope& scope) {
  Workbench& bench = draft.bench;
  VariableSet nodes;
  VariableSet reifiers;
  VariableSet certain = draft.shape.certain;
  for (const Atom& atom : atoms) {
    certain |= always_bound(*atom.element) - draft.shape.possible;
    nodes |= ends_of(atom);
    if (const auto* match = atom.as<NodeMatch>()) nodes.insert(match->node);
    if (const auto* edge = atom.as<EdgeMatch>()) reifiers.insert(edge->reifier);
  }
  if (nodes.empty()) return;
  drop_implied_nodes(atoms, bench.estimator.graph().reifications().quads > 0);
  set_aside_weak_filters(filters.movable(), bench.estimator);

  std::vector<SeekOption> options = seek_options(filters.movable(), nodes - draft.shape.possible,
                                                 reifiers, bench, bench.estimator);
  const auto is_known = [&](Variable v) {
    return certain.contains(v) || filters.is_final_before_join(v);
  };
  std::map<const Expression*, int> uses;
  for (const SeekOption& option : options) ++uses[option.step.written.front()];
  for (SeekOption& option : options) {
    if (!std::ranges::all_of(option.needs, is_known)) continue;
    // A variable that no row binds is null, and nothing need come before the seek for it.
    const VariableSet needs = option.needs & (certain | draft.shape.possible);
    const Variable element = option.step.element;
    // Of `a.x = b.y` one is sought by the other, and the second option then drops no row.
    if (uses[option.step.written.front()] > 1) option.share = 1;
    option.step.graphs = scope.graph.graphs;
    for (const Expression* filter : option.step.written)
      bench.estimator.note_share(*filter, filter == option.step.written.front() ? option.share : 1);
    atoms.push_back({&bench.plan.own(Element{NodeMatch{element, {}}}), scope.graph,
                     needs | VariableSet{element}, needs, false, false,
                     &bench.plan.own(std::move(option))});
  }
}

}  // namespace pathfinder::query::optimiser
