#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory_resource>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "rdf_store/edge_set.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::rdf_store {

/// Looks up the records (edge_set.hpp) of edges, by seeks. For one thread.
class EdgeRecords {
 public:
  /// Needs a set with `reifiers`. The references outlive this.
  EdgeRecords(const Snapshot& snapshot, const EdgeSet& set,
              const support::Cancellation& cancellation);

  /// Appends the reifiers of the triple that leads from `source` to `target`, in ascending order.
  void find_reifiers(TermId source, TermId predicate, TermId target, std::pmr::vector<TermId>& out);

  /// Calls `visit(source, predicate, target, reifier)` for each reifier of a triple with the set's
  /// predicate, asserted or not.
  void for_each_reifier(const std::function<void(TermId, TermId, TermId, TermId)>& visit);

  /// Writes the record of an edge with this reifier. Quickest in ascending order of reifiers.
  void write_record(TermId reifier, std::span<EdgeWord> record);

  /// Appends the nodes whose rows depend on this quad through a record. It may have been erased.
  void find_sources(const Quad& quad, std::vector<TermId>& out);

 private:
  /// The parts of a triple term as source, predicate and target, if it may be an edge of the set.
  std::optional<TripleIds> edge_of(TermId triple);

  const EdgeSet& set_;
  const support::Cancellation& cancellation_;
  TermReader terms_;
  TermId reifies_;  ///< kNoTerm if the store lacks the IRI
  QuadCursor by_subject_;
  QuadCursor by_predicate_;
};

/// The id of rdf:reifies, or kNoTerm.
[[nodiscard]] TermId reifies_id(const Snapshot& snapshot);

/// Puts the edges of one row in the order that `set` asks for. `predicates` is as in Edges.
template <typename Node>
void sort_row(const EdgeSet& set, std::span<Node> nodes, std::span<const TermId> predicates,
              std::span<EdgeWord> records, std::pmr::vector<EdgeWord>& room) {
  const std::size_t width = set.record_width();
  const std::optional<std::size_t> key = set.reifiers->sort_by;
  if (!key || nodes.size() < 2) return;

  // `room` holds the order, and then a copy of the nodes and of the records.
  const std::size_t size = nodes.size();
  room.resize(size * (2 + width));
  const std::span order = std::span(room).first(size);
  const std::span old_nodes = std::span(room).subspan(size, size);
  const std::span old_records = std::span(room).subspan(2 * size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::transform(nodes, old_nodes.begin(), [](Node node) { return EdgeWord(node); });
  std::ranges::copy(records, old_records.begin());
  const auto rank = [&](std::size_t i) {
    return std::tuple(predicates.empty() ? kNoTerm : predicates[i],
                      old_records[i * width + 1 + *key], i);
  };
  std::sort(order.begin(), order.end(), [&](EdgeWord a, EdgeWord b) { return rank(a) < rank(b); });
  for (std::size_t i = 0; i < size; ++i) {
    nodes[i] = static_cast<Node>(old_nodes[order[i]]);
    std::copy_n(&old_records[order[i] * width], width, &records[i * width]);
  }
}

}  // namespace pathfinder::rdf_store
