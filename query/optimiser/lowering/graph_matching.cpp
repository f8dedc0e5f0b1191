#include "query/optimiser/lowering/graph_matching.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/optimiser/lowering/matching.hpp"
#include "query/optimiser/seeks.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;
using rdf_store::Direction;
using rdf_store::EdgeSet;
using Anchor = plan::Edges::Anchor;

/// The triples of an EdgeMatch as they leave one of its ends, with no records.
std::vector<EdgeSet> sets_of(const Atom& atom, Anchor anchor, Workbench& bench) {
  const EdgeMatch& match = *atom.as<EdgeMatch>();
  std::vector<EdgeSet> sets;
  const auto add = [&](TermId type) {
    for (const Direction direction : {Direction::kForward, Direction::kBackward}) {
      if (!match.backwards && (direction == Direction::kBackward) != (anchor == Anchor::kTo))
        continue;
      sets.push_back({atom.graph.graphs, type, direction, {}, true});
    }
  };
  for (const std::string& type : match.types) add(bench.estimator.graph().predicate(type).id);
  if (match.types.empty()) add(rdf_store::kAnyPredicate);
  return sets;
}

void add_sources(Draft& draft, const Atom& atom, Anchor anchor) {
  const EdgeMatch& match = *atom.as<EdgeMatch>();
  const Variable node = anchor == Anchor::kTo ? match.to : match.from;
  GraphEstimator& graph = draft.bench.estimator.graph();
  const double degree = graph.of(match, {node}).rows;
  const double rows = std::min(mean_size(graph.of(match, {}).rows, degree), graph.nodes());
  draft.push(plan::Nodes{node, atom.graph.graphs, false, sets_of(atom, anchor, draft.bench)}, rows);
  draft.shape.bind({node}, {});
}

/// An end that the query says more about, so that the other may go unread. Otherwise the one that
/// the store lists in order, with no table of those it has seen.
Anchor best_source(const EdgeMatch& match, Workbench& bench) {
  if (bench.mentions.empty()) {
    bench.mentions.resize(bench.query.variables.size());
    visit_mentions(bench.query.select, [&](Variable each) { ++bench.mentions[index_of(each)]; });
  }
  const std::size_t from = bench.mentions[index_of(match.from)];
  const std::size_t to = bench.mentions[index_of(match.to)];
  return from > to || (from == to && match.types.empty()) ? Anchor::kFrom : Anchor::kTo;
}

void push_edges(Draft& draft, const Atom& atom, Anchor anchor, double fanout) {
  plan::Edges edges{atom.as<EdgeMatch>(), anchor, sets_of(atom, anchor, draft.bench)};
  edges.joins = draft.shape.possible.contains(edges.far());
  if (draft.bench.estimator.graph().reifications().quads > 0) {
    for (EdgeSet& set : edges.sets) set.reifiers.emplace();
  }
  draft.push(std::move(edges), fanout);
  draft.shape.bind(atom.variables, {});
}

bool has_no_anchor(const EdgeMatch& match, const Shape& rows) {
  return !VariableSet{match.from, match.to, match.reifier}.meets(rows.certain);
}

/// If the atom is an edge of one type and direction, from a bound node to a free one, its anchor.
std::optional<Anchor> anchor_of_hop(const Atom& atom, const Shape& rows) {
  const auto* match = atom.as<EdgeMatch>();
  if (match == nullptr || match->backwards || match->types.size() != 1 ||
      rows.possible.contains(match->reifier))
    return {};
  if (rows.certain.contains(match->from) && !rows.possible.contains(match->to))
    return Anchor::kFrom;
  if (rows.certain.contains(match->to) && !rows.possible.contains(match->from)) return Anchor::kTo;
  return {};
}

/// A leapfrog join of the triples finds the node. The edges to it are then looked up.
bool add_cycle(Draft& draft, std::vector<Atom>& atoms) {
  std::vector<std::pair<Atom, Anchor>> hops;
  plan::Neighbours join;
  for (const Atom& atom : atoms) {
    const std::optional<Anchor> anchor = anchor_of_hop(atom, draft.shape);
    if (!anchor && hops.empty()) return false;
    if (!anchor) continue;
    const plan::Edges hop{atom.as<EdgeMatch>(), *anchor, {}};
    if (!hops.empty() && hop.far() != join.target) continue;
    join.target = hop.far();
    hops.emplace_back(atom, *anchor);
  }
  if (hops.size() < 2) return false;

  VariableSet bound = draft.shape.possible;
  double fanout = 1;
  for (const auto& [atom, anchor] : hops) {
    join.links.push_back({plan::Edges{atom.as<EdgeMatch>(), anchor, {}}.near(),
                          sets_of(atom, anchor, draft.bench).front()});
    fanout *= draft.bench.estimator.of(atom, bound).rows;
    bound |= atom.variables;
  }
  draft.shape.bind({join.target}, {});
  draft.push(std::move(join), fanout);
  for (const std::pair<Atom, Anchor>& hop : hops) {
    push_edges(draft, hop.first, hop.second, 1);
    std::erase_if(atoms, [&](const Atom& atom) { return atom.element == hop.first.element; });
  }
  return true;
}

void add_seek(Draft& draft, std::vector<Atom>& atoms) {
  const SeekOption& option = *atoms.front().seek;
  const plan::Seek& seek = option.step;
  atoms.erase(atoms.begin());
  if (draft.shape.possible.contains(seek.element)) return;
  Estimator& estimator = draft.bench.estimator;
  draft.push(seek, option.estimate.rows);
  draft.shape.bind({seek.element}, {});
  if (option.is_close) estimator.note_share(*seek.written.front(), 1);
  if (!option.is_of_node) return;

  std::erase_if(atoms, [&](const Atom& atom) {
    return atom.seek == nullptr && atom.as<NodeMatch>() != nullptr &&
           atom.as<NodeMatch>()->node == seek.element;
  });
  const auto finds_subjects = [](const plan::Seek::Choice& each) { return each.key != kNoTerm; };
  const bool is_subject = std::ranges::all_of(seek.choices, finds_subjects);
  if (!is_subject || estimator.graph().reifications().quads > 0)
    draft.push(plan::Nodes{seek.element, seek.graphs, true, {}, is_subject});
}

}  // namespace

void add_nodes(Draft& draft, const Atom& atom) {
  const Variable node = atom.as<NodeMatch>()->node;
  draft.push(
      plan::Nodes{node, atom.graph.graphs, draft.shape.certain.contains(node), {}, atom.has_labels},
      draft.bench.estimator.of(atom, draft.shape.possible).rows);
  draft.shape.bind({node}, {});
}

void add_edges(Draft& draft, const Atom& atom) {
  const EdgeMatch& match = *atom.as<EdgeMatch>();
  if (has_no_anchor(match, draft.shape)) add_sources(draft, atom, best_source(match, draft.bench));
  const VariableSet& certain = draft.shape.certain;
  const Anchor anchor = certain.contains(match.reifier) ? Anchor::kReifier
                        : certain.contains(match.from)  ? Anchor::kFrom
                                                        : Anchor::kTo;
  push_edges(draft, atom, anchor, draft.bench.estimator.of(atom, draft.shape.possible).rows);
}

bool add_graph_start(Draft& draft, std::vector<Atom>& atoms, const PendingFilters& filters) {
  const Atom& first = atoms.front();
  if (first.seek != nullptr) {
    add_seek(draft, atoms);
    return true;
  }
  const auto* match = first.as<EdgeMatch>();
  if (match == nullptr) return false;
  if (!has_no_anchor(*match, draft.shape)) return add_cycle(draft, atoms);
  if (!draft.shape.is_unit) return false;  // a table of the edges may be better
  for (const Anchor anchor : {Anchor::kTo, Anchor::kFrom}) {
    const Variable end = anchor == Anchor::kTo ? match->to : match->from;
    if (!filters.any_settled_by(draft.shape.certain | VariableSet{end})) continue;
    add_sources(draft, first, anchor);
    return true;
  }
  return false;
}

void add_graph_tests(Draft& draft, std::vector<Atom>& atoms) {
  for (auto atom = atoms.begin(); atom != atoms.end();) {
    const VariableSet& certain = draft.shape.certain;
    const auto* edge = atom->as<EdgeMatch>();
    if (edge != nullptr && certain.contains(edge->reifier)) {
      add_edges(draft, *atom);
      atoms.erase(atom);
      atom = atoms.begin();
    } else if (atom->is_test_of_node && (atom->variables - certain).empty()) {
      atom->as<Triple>() != nullptr ? add_scan(draft, *atom) : add_nodes(draft, *atom);
      atom = atoms.erase(atom);
    } else if (atom->seek != nullptr && certain.contains(atom->seek->step.element)) {
      atom = atoms.erase(atom);
    } else {
      ++atom;
    }
  }
}

}  // namespace pathfinder::query::optimiser
