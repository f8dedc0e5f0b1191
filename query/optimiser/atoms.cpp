#include "query/optimiser/atoms.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "query/algebra/scope.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace algebra;

bool only_triples(const Group& group) {
  const auto is_triple = [](const Element& e) { return std::holds_alternative<Triple>(e.value); };
  return group.filters.empty() && !group.elements.empty() &&
         std::all_of(group.elements.begin(), group.elements.end(), is_triple);
}

Atom atom_of(const Element& element, const exec::ActiveGraph& graph) {
  Atom atom{&element, graph, in_scope(element)};
  const bool reads_graph = atom.as<Values>() == nullptr && atom.as<Service>() == nullptr;
  if (graph.name && reads_graph) atom.variables.insert(*graph.name);
  return atom;
}

}  // namespace

void Atomiser::split(const Element& element, const exec::ActiveGraph& graph, bool flatten,
                     std::vector<Atom>& out) {
  const auto* path = std::get_if<PropertyPath>(&element.value);
  const auto* group = std::get_if<Group>(&element.value);
  const auto* named = std::get_if<Graph>(&element.value);
  if (path != nullptr && path->path.kind != Path::Kind::kRepeat) {
    split_path(path->subject, path->path, path->object, graph, out);
  } else if (flatten && group != nullptr && only_triples(*group)) {
    for (const Element& triple : group->elements) out.push_back(atom_of(triple, graph));
  } else if (flatten && named != nullptr && only_triples(named->group)) {
    const exec::ActiveGraph inner = graph_named(slot(named->name));
    for (const Element& triple : named->group.elements) out.push_back(atom_of(triple, inner));
  } else {
    out.push_back(atom_of(element, graph));
  }
}

void Atomiser::split_path(const Node& subject, const Path& path, const Node& object,
                          const exec::ActiveGraph& graph, std::vector<Atom>& out) {
  const auto add = [&](Element element) { out.push_back(atom_of(own(std::move(element)), graph)); };
  switch (path.kind) {
    case Path::Kind::kLink:
      return add({Triple{subject, rdf_store::Term::iri(path.iris[0]), object}});
    case Path::Kind::kInverse:
      return split_path(object, path.operands[0], subject, graph, out);
    case Path::Kind::kSequence: {
      Node from = subject;
      for (const Path& step : path.operands) {
        Node to = &step == &path.operands.back() ? object : Node(hidden_variable("step"));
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

const Element& Atomiser::own(Element element) { return owned_.emplace_back(std::move(element)); }

Variable Atomiser::hidden_variable(std::string_view purpose) {
  const auto index = static_cast<std::uint32_t>(context_.variables.size());
  context_.variables.push_back("." + std::string(purpose) + std::to_string(index));
  return Variable{index};
}

exec::Slot Atomiser::slot(const Node& node) {
  if (const auto* variable = std::get_if<Variable>(&node)) return {.variable = *variable};
  return {.constant = context_.terms.intern(std::get<rdf_store::Term>(node))};
}

exec::ActiveGraph Atomiser::graph_named(exec::Slot name) const {
  if (name.is_variable()) return {dataset_.named_graphs, name.variable};
  if (!dataset_.named_graphs.contains(name.constant)) return {rdf_store::GraphSet::of({}), {}};
  return {rdf_store::GraphSet::of({name.constant}), {}};
}

}  // namespace pathfinder::query::optimiser
