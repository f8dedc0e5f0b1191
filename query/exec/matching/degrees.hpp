#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "query/exec/thread_context.hpp"
#include "rdf_store/adjacency_reader.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {

/// Counts the triples of an active graph at a node, for path:degree.
class Degrees {
 public:
  /// The arguments outlive this.
  Degrees(ThreadContext& context, const ActiveGraph& graph)
      : context_(context), graph_(graph), hubs_(&context.budget) {}

  /// Those that have `node` as subject, plus those that have it as object. `node` may be loose.
  /// Under `GRAPH ?g`, `row` binds ?g.
  std::uint64_t of(TermId node, Row row);

 private:
  void open(TermId name);

  ThreadContext& context_;
  const ActiveGraph& graph_;
  TermId name_ = kNoTerm;  ///< of the graph that the readers are on
  std::optional<rdf_store::AdjacencyReader> outgoing_;
  std::optional<rdf_store::AdjacencyReader> incoming_;
  /// By graph and node. Without arrays a hub is slow to count, and a search comes to it often.
  support::HashMap<std::pair<TermId, TermId>, std::uint64_t> hubs_;
};

}  // namespace pathfinder::query::exec
