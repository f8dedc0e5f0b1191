#include "query/optimiser/atoms.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/optimiser/sideways.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

bool only_triples(const Group& group) {
  return group.filters.empty() && !group.elements.empty() &&
         std::all_of(group.elements.begin(), group.elements.end(), is_triple_or_term);
}

Atom atom_of(const Element& element, const plan::ActiveGraph& graph) {
  Atom atom{&element, graph, in_scope(element)};
  const bool reads_graph = atom.as<Values>() == nullptr && atom.as<Service>() == nullptr &&
                           atom.as<TripleTerm>() == nullptr;
  if (graph.name && reads_graph) atom.variables.insert(*graph.name);
  atom.needs = imports_of(element);
  return atom;
}

}  // namespace

bool is_triple_or_term(const Element& element) noexcept {
  return std::holds_alternative<Triple>(element.value) ||
         std::holds_alternative<TripleTerm>(element.value);
}

void Atomiser::split(const Element& element, const plan::ActiveGraph& graph, bool flatten,
                     std::vector<Atom>& out) {
  const auto* path = std::get_if<PropertyPath>(&element.value);
  const auto* group = std::get_if<Group>(&element.value);
  const auto* named = std::get_if<Graph>(&element.value);
  if (path != nullptr && path->path.kind != Path::Kind::kRepeat) {
    split_path(path->subject, path->path, path->object, graph, out);
  } else if (flatten && group != nullptr && only_triples(*group)) {
    for (const Element& triple : group->elements) out.push_back(atom_of(triple, graph));
  } else if (flatten && named != nullptr && only_triples(named->group)) {
    const plan::ActiveGraph inner = graph_named(slot(named->name));
    for (const Element& triple : named->group.elements) out.push_back(atom_of(triple, inner));
  } else if (const auto* match = std::get_if<NodeMatch>(&element.value)) {
    split_labels(*match, graph, out);
  } else {
    out.push_back(atom_of(element, graph));
  }
}

void Atomiser::split_labels(const NodeMatch& match, const plan::ActiveGraph& graph,
                            std::vector<Atom>& out) {
  using rdf_store::Term;
  const auto add = [&](Element element) {
    out.emplace_back(atom_of(plan_.own(std::move(element)), graph)).is_test_of_node = true;
  };
  const Term type = Term::iri(std::string(rdf_store::vocabulary::kRdfType));
  for (const std::string& label : match.labels) add({Triple{match.node, type, Term::iri(label)}});
  add({NodeMatch{match.node, {}}});
  out.back().has_labels = !match.labels.empty();
}

void Atomiser::split_path(const Node& subject, const Path& path, const Node& object,
                          const plan::ActiveGraph& graph, std::vector<Atom>& out) {
  const auto add = [&](Element element) {
    out.push_back(atom_of(plan_.own(std::move(element)), graph));
  };
  switch (path.kind) {
    case Path::Kind::kLink:
      return add({Triple{subject, rdf_store::Term::iri(path.iris[0]), object}});
    case Path::Kind::kInverse:
      return split_path(object, path.operands[0], subject, graph, out);
    case Path::Kind::kSequence: {
      Node from = subject;
      for (const Path& step : path.operands) {
        Node to = &step == &path.operands.back() ? object : Node(plan_.hidden_variable("step"));
        split_path(from, step, to, graph, out);
        from = std::move(to);
      }
      return;
    }
    case Path::Kind::kAlternative: {
      Union choice;
      for (const Path& branch : path.operands) {
        choice.branches.push_back({{Element{PropertyPath{subject, branch, object}}}, {}});
      }
      return add({std::move(choice)});
    }
    case Path::Kind::kNegated:
    case Path::Kind::kRepeat:
      return add({PropertyPath{subject, path, object}});
  }
}

plan::Slot Atomiser::slot(const Node& node) {
  if (const auto* variable = std::get_if<Variable>(&node)) return {.variable = *variable};
  return {.constant = terms_.intern(std::get<rdf_store::Term>(node))};
}

plan::ActiveGraph Atomiser::graph_named(plan::Slot name) const {
  if (name.is_variable()) return {dataset_.named_graphs, name.variable};
  if (!dataset_.named_graphs.contains(name.constant)) return {rdf_store::GraphSet::of({}), {}};
  return {rdf_store::GraphSet::of({name.constant}), {}};
}

}  // namespace pathfinder::query::optimiser
