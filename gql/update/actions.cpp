#include "gql/update/actions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "gql/update/property_value.hpp"
#include "query/algebra/scope.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::gql::update {
namespace {

void require_not_deleted(TermId element, Place place, Workspace& workspace) {
  if (workspace.edits().is_deleted(element, workspace.terms()))
    workspace.fail(place, "this has been deleted", "delete it in a later clause");
}

class Performer {
 public:
  Performer(Workspace& workspace, GraphWriter& writer)
      : workspace_(workspace),
        writer_(writer),
        terms_(workspace.terms()),
        graph_(workspace.graph()) {}

  void operator()(const NewNode& action) {
    std::vector<TermId> labels;
    labels.reserve(action.labels.size());
    for (const std::string& label : action.labels) labels.push_back(terms_.intern(label));
    workspace_[action.node] = writer_.add_node(labels);
  }

  void operator()(const NewEdge& action) {
    const TermId from =
        require_node(workspace_.evaluate(action.from), action.from.place, workspace_);
    const TermId to = require_node(workspace_.evaluate(action.to), action.to.place, workspace_);
    workspace_[action.edge] =
        writer_.add_edge({from, terms_.intern(action.type), to}, action.gets_properties);
  }

  void operator()(const NewPath& action) {
    query::PathBuffer path(workspace_.request.budget);
    const auto node = [&](std::size_t i) { return terms_.canonical(workspace_[action.nodes[i]]); };
    path.start(node(0), action.edges.size());
    for (std::size_t i = 0; i < action.edges.size(); ++i) {
      const TermId edge = workspace_[action.edges[i]];
      const TripleIds triple = *graph_.edge(edge);
      path.set_step(i, triple[1], triple[0] != node(i), node(i + 1));
      if (!QueryTerms::is_triple(edge)) path.set_reifier(i, edge);
    }
    workspace_[action.path] = workspace_.scratch().add_path(path.view());
  }

  void operator()(const SetProperty& action) {
    const TermId element = element_of(action.target);
    if (element == kNoTerm) return;
    const TermId value = workspace_.evaluate(action.value);
    writer_.set_property(element, terms_.intern(action.key),
                         literal_of(value, false, action.value.place, workspace_));
  }

  void operator()(const SetProperties& action) {
    const TermId element = element_of(action.target);
    if (element == kNoTerm) return;
    const auto properties = properties_of(workspace_.evaluate(action.source), action.source.place);
    std::pmr::vector<TermId> keys(&workspace_.request.budget);
    for (const auto& [key, literal] : properties) {
      workspace_.request.cancellation.check();
      writer_.set_property(element, key, literal);
      keys.push_back(key);
    }
    if (!action.removes_others) return;
    std::ranges::sort(keys);
    writer_.remove_other_properties(element, keys);
  }

  void operator()(const SetLabels& action) {
    const TermId value = workspace_.evaluate(action.target);
    if (value == kNoTerm) return;
    const TermId node = require_node(value, action.target.place, workspace_);
    for (const std::string& label : action.labels)
      writer_.set_label(node, terms_.intern(label), action.adds);
  }

 private:
  using Properties = std::pmr::vector<query::PropertyGraph::Property>;

  bool is_element(TermId id) { return graph_.is_node(id) || graph_.edge(id); }

  TermId element_of(const algebra::Expression& target) {
    const TermId element = terms_.canonical(workspace_.evaluate(target));
    if (element == kNoTerm) return kNoTerm;
    require_not_deleted(element, target.place, workspace_);
    if (!is_element(element))
      workspace_.fail(target.place, "only a node or an edge has properties that can be set");
    return element;
  }

  /// With literals for their values.
  Properties properties_of(TermId source, Place place) {
    Properties properties(&workspace_.request.budget);
    if (QueryTerms::is_map(source)) {
      const std::span<const TermId> items = terms_.items(source);
      for (std::size_t i = 0; i < items.size(); i += 2) {
        properties.push_back({workspace_.key_named(items[i], place),
                              literal_of(items[i + 1], false, place, workspace_)});
      }
      return properties;
    }
    source = terms_.canonical(source);
    require_not_deleted(source, place, workspace_);
    if (source == kNoTerm || !is_element(source)) {
      workspace_.fail(place,
                      fmt::format("properties come from a map, a node or an edge, and this is {}",
                                  source == kNoTerm ? "null" : "none of those"),
                      source == kNoTerm ? "coalesce(..., {}) gives an empty map for null"
                                        : "to set one property, name its key, as in n.key = value");
    }
    // A map that the store holds, such as a table's point, can be copied.
    for (const auto& [key, value] : graph_.properties(source, workspace_.scratch()))
      properties.push_back({key, literal_of(value, true, place, workspace_)});
    return properties;
  }

  Workspace& workspace_;
  GraphWriter& writer_;
  QueryTerms& terms_;
  query::PropertyGraph& graph_;
};

}  // namespace

TermId require_node(TermId value, Place place, Workspace& workspace) {
  if (value == kNoTerm) {
    workspace.fail(place, "this node is null, so it can have no edge",
                   "leave out such rows with WITH * WHERE ... IS NOT NULL");
  }
  const TermId node = workspace.terms().canonical(value);
  require_not_deleted(node, place, workspace);
  if (!workspace.graph().is_node(node)) workspace.fail(place, "this must be a node");
  return node;
}

void perform(std::span<const Action> actions, Workspace& workspace, GraphWriter& writer) {
  Performer performer(workspace, writer);
  for (const Action& action : actions) {
    workspace.request.cancellation.check();
    std::visit(performer, action.value);
  }
}

std::vector<Variable> inputs_of(std::span<const Action> actions) {
  std::vector<Variable> read;
  std::vector<Variable> bound;
  const algebra::MentionVisitor note = [&](Variable variable) { read.push_back(variable); };
  const support::Overloaded visit{
      [&](const NewNode& action) { bound.push_back(action.node); },
      [&](const NewEdge& action) {
        visit_mentions(action.from, note);
        visit_mentions(action.to, note);
        bound.push_back(action.edge);
      },
      [&](const NewPath& action) {
        std::ranges::for_each(action.nodes, note);
        std::ranges::for_each(action.edges, note);
        bound.push_back(action.path);
      },
      [&](const SetProperty& action) {
        visit_mentions(action.target, note);
        visit_mentions(action.value, note);
      },
      [&](const SetProperties& action) {
        visit_mentions(action.target, note);
        visit_mentions(action.source, note);
      },
      [&](const SetLabels& action) { visit_mentions(action.target, note); }};
  for (const Action& action : actions) std::visit(visit, action.value);
  const auto inputs = query::VariableSet(std::move(read)) - query::VariableSet(std::move(bound));
  return {inputs.begin(), inputs.end()};
}

}  // namespace pathfinder::gql::update
