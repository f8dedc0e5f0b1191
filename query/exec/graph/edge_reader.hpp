#pragma once

#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "query/exec/thread_context.hpp"
#include "rdf_store/adjacency/edge_records.hpp"
#include "rdf_store/adjacency_reader.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::exec {

/// Reads one set of edges of the property graph, by one end or by both. It takes stored ids, and
/// what a call gives is valid until the next.
class EdgeReader {
 public:
  /// The arguments outlive this.
  EdgeReader(ThreadContext& context, const rdf_store::EdgeSet& set);

  [[nodiscard]] const rdf_store::EdgeSet& set() const noexcept { return set_; }
  [[nodiscard]] bool on_arrays() const noexcept { return reader_.on_arrays(); }

  /// Says that these are asked for next, so that the waits for memory overlap.
  void prefetch(std::span<const TermId> sources) const noexcept;

  rdf_store::Edges from(TermId source);
  /// It does not read all the edges of a hub.
  rdf_store::Edges between(TermId source, TermId target);
  void degrees(std::span<const TermId> sources, std::span<std::uint64_t> out);

 private:
  [[nodiscard]] bool has_short_row(TermId source);
  void pick_from_row(TermId target);
  void seek_between(TermId source, TermId target);

  ThreadContext& context_;
  const rdf_store::EdgeSet& set_;
  support::Reservation held_;
  rdf_store::AdjacencyReader reader_;
  TermId source_in_hand_ = kNoTerm;
  rdf_store::Edges in_hand_;

  std::uint64_t seeks_ = 0;
  std::optional<rdf_store::QuadCursor> by_ends_;
  std::optional<rdf_store::EdgeRecords> record_finder_;
  // What `between` has found.
  std::pmr::vector<TermId> targets_;
  std::pmr::vector<TermId> types_;
  std::pmr::vector<TermId> reifiers_;
  std::pmr::vector<rdf_store::EdgeWord> records_;
};

}  // namespace pathfinder::query::exec
