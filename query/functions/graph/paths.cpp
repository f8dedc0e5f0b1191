// The functions that make the paths of a property graph and take them apart.

#include <algorithm>
#include <vector>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/type_error.hpp"
#include "query/property_graph/literal_reader.hpp"
#include "query/property_graph/property_graph.hpp"
#include "query/values/path_edge.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;

/// No path for any other value. Valid until another is read.
PathView as_path(TermId id, FunctionState& context) {
  const bool may_be_one =
      QueryTerms::is_stored(id)
          ? context.graph->literals().kind_of(id) == rdf_store::TermKind::kOtherLiteral
          : !QueryTerms::is_collection(id) && !QueryTerms::is_triple(id);
  return may_be_one ? context.terms.path(id) : PathView();
}

/// No path for null.
PathView path_argument(Call& call, std::string_view advice = {}) {
  const TermId id = call.id(0);
  const PathView path = as_path(id, call.context());
  if (id != kNoTerm && !path) fail_type(call, 0, {id}, "a path", advice);
  return path;
}

Operand length(Call& call) {
  const PathView path = path_argument(call, "size() gives the length of a list or a string");
  return path ? call.integer(static_cast<std::int64_t>(path.length())) : kError;
}

Operand nodes(Call& call, std::pmr::vector<TermId>& items) {
  const PathView path = path_argument(call);
  if (!path) return kError;
  items.resize(path.length() + 1);
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = path.node(i);
  return {call.scratch().add_list(items)};
}

Operand relationships(Call& call, std::pmr::vector<TermId>& items) {
  const PathView path = path_argument(call);
  if (!path) return kError;
  items.resize(path.length());
  for (std::size_t i = 0; i < items.size(); ++i) {
    call.context().cancellation.check();
    items[i] = edge_of(path.step(i), call.context().terms);
  }
  return {call.scratch().add_list(items)};
}

/// Of a node and the pieces that follow it.
Operand make_path(Call& call, std::pmr::vector<PathStep>& steps) {
  const TermId start = call.id(0);
  if (start == kNoTerm) return kError;
  steps.clear();
  for (std::size_t i = 1; i < call.size(); ++i) {
    const TermId first = call.id(i);
    if (first == kNoTerm) return kError;
    if (const PathView piece = as_path(first, call.context())) {
      for (std::size_t step = 0; step < piece.length(); ++step) steps.push_back(piece.step(step));
      continue;
    }
    PATHFINDER_CHECK(i + 3 < call.size());
    const TermId reifier = call.id(++i);
    const TermId backwards = call.id(++i);
    const TermId next = call.id(++i);
    if (reifier == kNoTerm || backwards == kNoTerm || next == kNoTerm) return kError;
    steps.push_back({kNoTerm, first, next, backwards == rdf_store::boolean_id(true),
                     rdf_store::is_boolean(reifier) ? kNoTerm : reifier});
  }
  PathBuffer path(call.context().budget);
  path.start(start, steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    path.set_step(i, steps[i].predicate, steps[i].backwards, steps[i].to);
    if (steps[i].reifier != kNoTerm) path.set_reifier(i, steps[i].reifier);
  }
  return {call.scratch().add_path(path.view())};
}

/// An edge as far as a value tells it: one that is only a reifier leaves `triple` all kNoTerm.
struct EdgeKey {
  TermId reifier = kNoTerm;
  rdf_store::TripleIds triple{};

  friend auto operator<=>(const EdgeKey&, const EdgeKey&) = default;
};

Operand different_edges(Call& call, std::pmr::vector<EdgeKey>& edges) {
  QueryTerms& terms = call.context().terms;
  edges.clear();
  for (std::size_t i = 0; i < call.size(); ++i) {
    const TermId piece = call.id(i);
    if (piece == kNoTerm) continue;
    const PathView path = as_path(piece, call.context());
    if (!path) {
      const std::optional<rdf_store::TripleIds> triple = terms.parts(piece);
      edges.push_back(triple ? EdgeKey{kNoTerm, *triple} : EdgeKey{piece});
    }
    for (std::size_t index = 0; path && index < path.length(); ++index) {
      PathStep step = path.step(index);
      if (step.backwards) std::swap(step.from, step.to);
      edges.push_back({step.reifier, {step.from, step.predicate, step.to}});
    }
  }
  std::sort(edges.begin(), edges.end());
  const auto are_one = [](const EdgeKey& a, const EdgeKey& b) {
    return a.reifier == b.reifier && (a.triple[0] == kNoTerm || a.triple == b.triple);
  };
  return boolean(std::adjacent_find(edges.begin(), edges.end(), are_one) == edges.end());
}

/// Makes a body that has a buffer of its own, so that a row costs no allocation.
template <typename Item, Operand (*Body)(Call&, std::pmr::vector<Item>&)>
Node::Body with_buffer(std::span<const Node> /*arguments*/, FunctionState& context) {
  return [buffer = std::make_shared<std::pmr::vector<Item>>(&context.budget)](Call& call) {
    return Body(call, *buffer);
  };
}

}  // namespace

std::vector<Function> graph_path_functions() {
  constexpr std::size_t kMany = Function::kMany;
  return {
      {graph_function("length"), 1, 1, length},
      {graph_function("nodes"), 1, 1, {}, with_buffer<TermId, nodes>},
      {graph_function("relationships"), 1, 1, {}, with_buffer<TermId, relationships>},
      {graph_function("path"), 1, kMany, {}, with_buffer<PathStep, make_path>},
      {graph_function("differentEdges"), 1, kMany, {}, with_buffer<EdgeKey, different_edges>},
  };
}

}  // namespace pathfinder::query::functions
