// CLEAR, DROP, CREATE, ADD, COPY and MOVE.

#include <fmt/core.h>

#include <optional>
#include <vector>

#include "rdf_store/iri_text.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "sparql/update/operations.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::sparql::update {
namespace {

using algebra::Clear;
using rdf_store::iri_text;
using rdf_store::kDefaultGraph;
using rdf_store::TermId;

std::optional<TermId> find_graph(const std::string& iri, const UpdateContext& context) {
  const auto view = context.transaction.view();
  const auto id = view->find(iri_text(iri));
  return id && view->has_graph(*id) ? id : std::nullopt;
}

void fail_unless_silent(const std::string& graph, std::string_view problem,
                        const UpdateContext& context) {
  if (context.silent) return;
  throw support::InputError(fmt::format("the graph <{}> {}\n  add SILENT if that does not matter",
                                        support::terminal_safe(graph), problem));
}

/// Empty, with SILENT, if there is no such graph.
std::optional<TermId> require_graph(const std::string& iri, const UpdateContext& context) {
  const auto id = find_graph(iri, context);
  if (!id) fail_unless_silent(iri, "does not exist", context);
  return id;
}

std::vector<TermId> graphs_of(const Clear& clear, const UpdateContext& context) {
  std::vector<TermId> graphs;
  if (clear.target == Clear::Target::kGraph) {
    if (const auto id = require_graph(clear.graph, context)) graphs.push_back(*id);
    return graphs;
  }
  if (clear.target != Clear::Target::kDefault) graphs = context.transaction.view()->named_graphs();
  if (clear.target != Clear::Target::kNamed) graphs.push_back(kDefaultGraph);
  return graphs;
}

void copy_quads(TermId from, TermId to, const UpdateContext& context) {
  using rdf_store::Permutation;
  const Permutation order = from == kDefaultGraph ? Permutation::kSpo : Permutation::kGspo;
  const auto view = context.transaction.view();
  rdf_store::QuadCursor cursor(*view, order, rdf_store::GraphSet::of({from}),
                               rdf_store::Graphs::kApart, &context.cancellation);
  cursor.seek(std::span(&from, from == kDefaultGraph ? 0 : 1));
  for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
    context.cancellation.check();
    for (const rdf_store::Tuple& tuple : tuples) {
      rdf_store::Quad quad = rdf_store::to_quad(tuple, order);
      quad.graph = to;
      context.transaction.insert(quad);
    }
  }
}

}  // namespace

void apply(const Clear& clear, const UpdateContext& context) {
  for (const TermId graph : graphs_of(clear, context)) {
    if (clear.drop) {
      context.transaction.drop_graph(graph);
    } else {
      context.transaction.clear_graph(graph);
    }
  }
}

void apply(const algebra::Create& create, const UpdateContext& context) {
  if (find_graph(create.graph, context)) {
    return fail_unless_silent(create.graph, "already exists", context);
  }
  context.transaction.create_graph(context.transaction.intern(iri_text(create.graph)));
}

void apply(const algebra::Transfer& transfer, const UpdateContext& context) {
  if (transfer.from == transfer.to) return;
  const auto from = transfer.from ? require_graph(*transfer.from, context) : kDefaultGraph;
  if (!from) return;

  rdf_store::Transaction& transaction = context.transaction;
  const TermId to = transfer.to ? transaction.intern(iri_text(*transfer.to)) : kDefaultGraph;
  if (transfer.to) transaction.create_graph(to);
  if (transfer.clears_destination) transaction.clear_graph(to);
  copy_quads(*from, to, context);
  if (transfer.drops_source) transaction.drop_graph(*from);
}

}  // namespace pathfinder::sparql::update
