// The functions that read nodes and edges.

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/collections.hpp"
#include "query/functions/graph/comparison.hpp"
#include "query/functions/graph/temporal.hpp"
#include "query/functions/graph/type_error.hpp"
#include "query/property_graph/property_graph.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;
using Role = NameResolver::Role;

constexpr std::string_view kRecord = "a map, a node or an edge";

PropertyGraph& graph_of(Call& call) { return *call.context().graph; }

/// Fails the query if the statement has deleted the element.
TermId readable(TermId element, Call& call) {
  if (graph_of(call).is_deleted(element)) {
    call.fail("this reads a node or an edge that has been deleted",
              "keep what you need of it with WITH, before the DELETE");
  }
  return element;
}

/// Evaluates the first argument. Fails the query unless it is a node, an edge or null.
TermId element_argument(Call& call, std::string_view wanted = "a node or an edge") {
  const TermId id = call.id(0);
  if (id != kNoTerm && !graph_of(call).is_element(id)) fail_type(call, 0, {id}, wanted);
  return id;
}

TermId node_argument(Call& call) {
  const TermId id = element_argument(call, "a node");
  if (graph_of(call).is_edge(id)) fail_type(call, 0, {id}, "a node");
  return id;
}

/// Empty for null.
std::optional<rdf_store::TripleIds> edge_argument(Call& call) {
  const TermId id = call.id(0);
  const std::optional<rdf_store::TripleIds> edge = graph_of(call).edge(id);
  if (id != kNoTerm && !edge) fail_type(call, 0, {id}, "an edge");
  return edge;
}

/// Gives the names of IRIs as canonical strings, as the keys of a map must be.
class Names {
 public:
  explicit Names(Role role) : role_(role) {}

  TermId of(TermId iri, Call& call) {
    Known& known = known_[bits_of(iri) % known_.size()];
    if (known.iri == iri) return known.name;
    const std::string name = graph_of(call).name_of(iri, role_);
    known = {iri, call.context().terms.intern(rdf_store::Term::literal(name))};
    return known.name;
  }

 private:
  struct Known {
    TermId iri = kNoTerm;
    TermId name = kNoTerm;
  };

  Role role_;
  std::array<Known, 61> known_{};
};

/// Gives the IRIs of keys that are known only as the query runs.
class Keys {
 public:
  TermId iri_of(std::string_view name, Call& call) {
    if (iri_ != kNoTerm && name == name_) return iri_;
    const NameResolver::Meaning meaning = graph_of(call).names().meaning_of(name, Role::kKey);
    if (!meaning.rivals.empty()) {
      call.fail(fmt::format("the property key {} has several meanings in this store",
                            support::excerpt(name)),
                fmt::format("write one of `{}`", fmt::join(meaning.rivals, "`, `")));
    }
    name_ = name;
    // An id that no triple has for its predicate takes no lasting memory.
    iri_ = meaning.is_in_store || graph_of(call).sees_edits()
               ? call.context().terms.intern(rdf_store::Term::iri(meaning.iri))
               : rdf_store::boolean_id(false);
    return iri_;
  }

 private:
  std::string name_;
  TermId iri_ = kNoTerm;
};

Operand property(Call& call) {
  const TermId element = readable(call.id(0), call);
  return {graph_of(call).property(element, call.id(1), call.scratch())};
}

Operand has_property(Call& call) {
  const TermId element = call.id(0);
  const TermId key = call.id(1);
  const TermId wanted = call.id(2);
  const std::span<const TermId> values = graph_of(call).values(element, key, call.scratch());
  if (wanted == kNoTerm) return kError;
  if (values.empty()) return boolean(false);
  if (values.size() == 1) return boolean(graph_equal(values[0], wanted, call.context()));
  const auto is_wanted = [&](TermId value) {
    return graph_equal(value, wanted, call.context()).value_or(false);
  };
  if (std::ranges::any_of(values, is_wanted)) return boolean(true);
  return boolean(QueryTerms::is_list(wanted) && is_wanted(call.scratch().add_list(values)));
}

/// `x.key`, where the text does not tell what `x` is.
Operand member(Call& call, Keys& keys) {
  const Operand owner = call.operand(0);
  if (owner.is_error()) return kError;
  if (QueryTerms::is_map(owner.id))
    return {call.context().terms.value_at(owner.id, call.id(1)).value_or(kNoTerm)};
  if (owner.value == nullptr && graph_of(call).is_element(owner.id)) {
    const TermId known = call.id(2);
    const TermId key = known != kNoTerm ? known : keys.iri_of(call.value(1).lexical(), call);
    return {graph_of(call).property(readable(owner.id, call), key, call.scratch())};
  }
  if (QueryTerms::is_list(owner.id)) {
    fail_type(call, 0, owner, kRecord, "to read it of each item, write [x IN list | x.key]");
  }
  const Value& value = call.value(0, owner);
  if (!is_temporal(value)) fail_type(call, 0, owner, kRecord);
  return temporal_component(call, value, call.value(1).lexical());
}

/// `x[i]`
Operand index(Call& call, Keys& keys) {
  const TermId owner = call.id(0);
  const TermId position = call.id(1);
  if (owner == kNoTerm || position == kNoTerm) return kError;
  if (QueryTerms::is_list(owner)) return item_at(call, owner, position);
  const bool is_map = QueryTerms::is_map(owner);
  if (!is_map && !graph_of(call).is_element(owner))
    fail_type(call, 0, {owner}, "a list, a map, a node or an edge");
  if (QueryTerms::is_collection(position) || !call.value(1, {position}).is_string())
    fail_type(call, 1, {position}, "a string for the key");
  if (is_map) return {call.context().terms.value_at(owner, position).value_or(kNoTerm)};
  const TermId key = keys.iri_of(call.value(1, {position}).lexical(), call);
  return {graph_of(call).property(readable(owner, call), key, call.scratch())};
}

Operand has_label(Call& call) {
  const TermId element = element_argument(call);
  return element == kNoTerm ? kError : boolean(graph_of(call).has_label(element, call.id(1)));
}

/// `x:%`
Operand has_any_label(Call& call) {
  const TermId element = element_argument(call);
  if (element == kNoTerm) return kError;
  return boolean(graph_of(call).is_edge(element) || !graph_of(call).labels(element).empty());
}

Operand labels(Call& call, Names& names) {
  const TermId node = node_argument(call);
  if (node == kNoTerm) return kError;
  std::vector<TermId> labels = graph_of(call).labels(readable(node, call));
  for (TermId& label : labels) label = names.of(label, call);
  return {call.scratch().add_list(labels)};
}

Operand type(Call& call, Names& names) {
  const auto edge = edge_argument(call);
  return edge ? Operand{names.of((*edge)[1], call)} : kError;
}

/// `type` of an edge whose predicate is in hand.
Operand type_name_of(Call& call, Names& names) {
  const TermId predicate = call.operand(0).id;
  return predicate == kNoTerm ? kError : Operand{names.of(predicate, call)};
}

template <std::size_t Part>
Operand end_of_edge(Call& call) {
  const auto edge = edge_argument(call);
  return edge ? Operand{(*edge)[Part]} : kError;
}

/// The first argument if it is a map or null, and else the map of its properties.
TermId record_argument(Call& call, Names& names) {
  const TermId owner = call.id(0);
  if (owner == kNoTerm || QueryTerms::is_map(owner)) return owner;
  if (!graph_of(call).is_element(owner)) fail_type(call, 0, {owner}, kRecord);
  std::pmr::vector<TermId> items(&call.context().budget);
  for (const auto& [key, value] :
       graph_of(call).properties(readable(owner, call), call.scratch())) {
    items.push_back(names.of(key, call));
    items.push_back(value);
  }
  return call.scratch().add_map(items);
}

Operand properties(Call& call, Names& names) { return {record_argument(call, names)}; }

/// In alphabetical order, as a map is written.
Operand keys(Call& call, Names& names) {
  const TermId map = record_argument(call, names);
  if (map == kNoTerm) return kError;
  QueryTerms& terms = call.context().terms;
  const std::span<const TermId> items = terms.items(map);
  std::pmr::vector<std::pair<std::pmr::string, TermId>> sorted(&call.context().budget);
  for (std::size_t i = 0; i < items.size(); i += 2) {
    call.context().cancellation.check();
    sorted.emplace_back(terms.term(items[i]).value, items[i]);
  }
  std::ranges::sort(sorted);
  std::pmr::vector<TermId> keys(&call.context().budget);
  for (const auto& [name, key] : sorted) keys.push_back(key);
  return {call.scratch().add_list(keys)};
}

Operand element_id(Call& call) {
  const TermId element = element_argument(call);
  return element == kNoTerm ? kError : call.string(graph_of(call).element_id(element));
}

Operand id(Call& call) {
  const TermId element = element_argument(call);
  return element == kNoTerm ? kError : call.integer(graph_of(call).number_of(element));
}

Operand is_node(Call& call) { return node_argument(call) == kNoTerm ? kError : boolean(true); }

Operand is_edge(Call& call) {
  const TermId id = call.id(0);
  if (id != kNoTerm && !graph_of(call).is_edge(id)) fail_type(call, 0, {id}, "an edge");
  return id == kNoTerm ? kError : boolean(true);
}

Operand edge(Call& call) {
  const TermId reifier = call.id(3);
  if (!rdf_store::is_boolean(reifier)) return {reifier};
  const rdf_store::TripleIds parts{call.id(0), call.id(1), call.id(2)};
  return std::ranges::count(parts, kNoTerm) > 0 ? kError
                                                : Operand{call.context().terms.triple(parts)};
}

/// A body that keeps `state` from row to row.
template <typename State>
Node::Body with(State state, Operand (*body)(Call&, State&)) {
  return [state = std::move(state), body](Call& call) mutable { return body(call, state); };
}

}  // namespace

std::vector<Function> element_functions() {
  return {
      {graph_function("property"), 2, 2, property},
      {graph_function("hasProperty"), 3, 3, has_property},
      {graph_function("member"), 3, 3, with(Keys(), member)},
      {graph_function("index"), 2, 2, with(Keys(), index)},
      {graph_function("hasLabel"), 2, 2, has_label},
      {graph_function("hasAnyLabel"), 1, 1, has_any_label},
      {graph_function("labels"), 1, 1, with(Names(Role::kLabel), labels)},
      {graph_function("type"), 1, 1, with(Names(Role::kType), type)},
      {graph_function("typeName"), 1, 1, with(Names(Role::kType), type_name_of)},
      {graph_function("startNode"), 1, 1, end_of_edge<0>},
      {graph_function("endNode"), 1, 1, end_of_edge<2>},
      {graph_function("properties"), 1, 1, with(Names(Role::kKey), properties)},
      {graph_function("keys"), 1, 1, with(Names(Role::kKey), keys)},
      {graph_function("elementId"), 1, 1, element_id},
      {graph_function("id"), 1, 1, id},
      {graph_function("isNode"), 1, 1, is_node},
      {graph_function("isEdge"), 1, 1, is_edge},
      {graph_function("edge"), 4, 4, edge},
  };
}

}  // namespace pathfinder::query::functions
