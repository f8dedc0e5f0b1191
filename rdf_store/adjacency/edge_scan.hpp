#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "rdf_store/edge_set.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::rdf_store {

/// The permutation that starts with the node which an edge leaves, and then its predicate.
constexpr Permutation order_by_source(Direction direction) noexcept {
  return direction == Direction::kForward ? Permutation::kSpo : Permutation::kOps;
}

/// Passes over all edges of an EdgeSet. Those of any one node come in the order of Edges.
class EdgeScan {
 public:
  /// Starts the first pass. The references outlive this.
  EdgeScan(const Snapshot& snapshot, const EdgeSet& set, const support::Cancellation& cancellation);

  /// A few hundred at most; empty at the end. Valid until the next call. With kAnyPredicate, the
  /// predicate is in column 1.
  [[nodiscard]] std::span<const Tuple> next();
  void rewind();

  /// Says that about so many edges will be read.
  void expect(std::uint64_t edges);

  /// The column of the node that an edge leaves, and of the one that it leads to.
  [[nodiscard]] std::size_t source_column() const noexcept { return source_; }
  [[nodiscard]] std::size_t target_column() const noexcept { return source_ == 2 ? 1 : 2; }

 private:
  const support::Cancellation& cancellation_;
  TermId predicate_;
  std::size_t source_ = 0;
  std::array<std::size_t, 3> columns_{};  ///< of the subject, the predicate and the object
  std::optional<IdRange> ids_;            ///< of the first column that the seek leaves free
  QuadCursor cursor_;
  std::optional<NodeTest> test_;  ///< while some quads may be no edges of the set
  bool has_dropped_ = false;
  std::vector<Tuple> kept_;
};

}  // namespace pathfinder::rdf_store
