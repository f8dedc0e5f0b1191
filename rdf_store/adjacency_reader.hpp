#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "rdf_store/edge_set.hpp"
#include "rdf_store/plain_rows.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// The edges that leave one node. They are distinct, and sorted by predicate and then by node,
/// unless their EdgeSet asks for another order.
struct Edges {
  std::span<const TermId> nodes;       ///< where each leads
  std::span<const TermId> predicates;  ///< beside `nodes`; empty when one predicate was asked for
  std::span<const EdgeWord> records;   ///< one after another, if the set has `reifiers`
  bool has_more = false;               ///< these are only a piece of them
  bool lasts = false;                  ///< `records` is valid for as long as the reader lives
};

/// Follows the edges of an EdgeSet, exactly as they are in a snapshot. For one thread.
///
/// It uses the store's cached arrays if there are any. If not, it seeks, and has them built once
/// the seeks of all queries have cost about what that does, provided that they fit the cache. It
/// waits for them only if its own seeks would cost as much. Nodes whose edges have changed since
/// the arrays were built are still read by seeking.
class AdjacencyReader {
 public:
  /// How far `follow` has come: an index into its nodes, and how many edges of that one it gave.
  struct Position {
    std::size_t row = 0;
    std::size_t edge = 0;
  };

  /// Cheap. `budget` pays for the row in hand, not for the arrays. All references outlive the
  /// reader, and any call that is not `noexcept` may throw what `cancellation` and `budget` do.
  AdjacencyReader(const Snapshot& snapshot, EdgeSet edges, support::MemoryBudget& budget,
                  const support::Cancellation& cancellation);
  AdjacencyReader(AdjacencyReader&&) noexcept;
  ~AdjacencyReader();

  /// Valid until the next call of `edges`, `neighbours` or `follow` on this reader.
  [[nodiscard]] Edges edges(TermId node);
  [[nodiscard]] std::span<const TermId> neighbours(TermId node) { return edges(node).nodes; }

  /// As `edges`, but a long row that is read by a seek comes in pieces. After one that `has_more`,
  /// the next call on this reader may be `next_piece`.
  [[nodiscard]] Edges first_piece(TermId node);
  [[nodiscard]] Edges next_piece();

  /// Writes the edges of `nodes` from `at` on, in order, each as an index into `nodes` and a
  /// neighbour, until the outputs are full or `at.row == nodes.size()`. Moves `at`, and returns how
  /// many it wrote; what is past those in the outputs is unspecified. Needs outputs of one size, 1
  /// or more. A node is not read again when it is resumed, or comes twice in a row.
  [[nodiscard]] std::size_t follow(std::span<const TermId> nodes, Position& at,
                                   std::span<std::uint32_t> rows, std::span<TermId> targets);

  /// Sets `out[i]` to the number of edges that leave `nodes[i]`.
  void degrees(std::span<const TermId> nodes, std::span<std::uint64_t> out);

  /// Says that about so many nodes will be asked for, so that the arrays are built now if the
  /// seeks would lead to that anyway. `expect(0)` takes up arrays that another query has built.
  void expect(std::uint64_t nodes);

  /// Says that these nodes will be asked for next. If seeks wait for the disk, theirs overlap.
  void read_ahead(std::span<const TermId> nodes);

  /// Whether the reader is on arrays, where a node costs nanoseconds rather than microseconds.
  [[nodiscard]] bool on_arrays() const noexcept;

  /// The arrays in hand, if there are any and they have the plain layout. Builds nothing. They
  /// stay valid and right for as long as the reader lives.
  [[nodiscard]] std::optional<PlainRows> plain_rows() const noexcept;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// The nodes that an edge of an EdgeSet leaves, each once, in no stated order. It reads only as far
/// as it is asked to, and builds no arrays. For one thread.
class SourceCursor {
 public:
  SourceCursor(const Snapshot& snapshot, const EdgeSet& edges, support::MemoryBudget& budget,
               const support::Cancellation& cancellation);
  SourceCursor(SourceCursor&&) noexcept;
  ~SourceCursor();

  /// Empty at the end. Valid until the next call.
  [[nodiscard]] std::span<const TermId> next();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
