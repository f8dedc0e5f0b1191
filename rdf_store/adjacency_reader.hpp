#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/edge_set.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/cancellation.hpp"
#include "support/hash_table.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// Follows the edges of an EdgeSet, exactly as they are in a snapshot. For one thread.
///
/// It uses the store's cached arrays if there are any. If not, it seeks, and builds them once the
/// seeks of all queries have cost about what that does, provided that they fit the cache. Nodes
/// whose edges have changed since the arrays were built are still read by seeking.
class AdjacencyReader {
 public:
  /// Cheap. `budget` pays for the row in hand, not for the arrays. All references outlive the
  /// reader, and any call that is not `noexcept` may throw what `cancellation` and `budget` do.
  AdjacencyReader(const Snapshot& snapshot, EdgeSet edges, support::MemoryBudget& budget,
                  const support::Cancellation& cancellation);
  AdjacencyReader(AdjacencyReader&&) noexcept;
  ~AdjacencyReader();

  /// Valid until the next call of `edges`, `neighbours` or `expect` on this reader.
  [[nodiscard]] Edges edges(TermId node) {
    if (arrays_ != nullptr && (changed_ == nullptr || !changed_->contains(node))) {
      return arrays_->edges(node);
    }
    return seek(node);
  }
  [[nodiscard]] std::span<const TermId> neighbours(TermId node) { return edges(node).nodes; }

  /// Says that about so many nodes will be asked for, so that the arrays are built now if the
  /// seeks would lead to that anyway.
  void expect(std::uint64_t nodes);

  /// Whether the reader is on arrays, where a node costs nanoseconds rather than microseconds.
  [[nodiscard]] bool on_arrays() const noexcept { return arrays_ != nullptr; }

  /// Hints for a node that is about 16, and then about 8, calls of `edges` away.
  void prefetch_row(TermId node) const noexcept {
    if (arrays_ != nullptr) arrays_->prefetch_row(node);
  }
  void prefetch_edges(TermId node) const noexcept {
    if (arrays_ != nullptr) arrays_->prefetch_edges(node);
  }

 private:
  class Impl;

  Edges seek(TermId node);
  void adopt_arrays() noexcept;

  std::unique_ptr<Impl> impl_;
  const Csr* arrays_ = nullptr;
  const support::HashSet<TermId>* changed_ = nullptr;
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
