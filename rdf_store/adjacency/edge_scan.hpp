#pragma once

#include <cstddef>
#include <span>

#include "rdf_store/edge_set.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::rdf_store {

/// The permutation that starts with the node which an edge leaves, and then its predicate.
constexpr Permutation order_by_source(Direction direction) noexcept {
  return direction == Direction::kForward ? Permutation::kSpo : Permutation::kOps;
}

/// A pass over all edges of an EdgeSet. Those of any one node come in the order of Edges.
struct EdgeScan {
  EdgeScan(const Snapshot& snapshot, const EdgeSet& set, const support::Cancellation& cancellation)
      : by_predicate(set.predicate != kAnyPredicate),
        source(!by_predicate                          ? 0
               : set.direction == Direction::kForward ? 2
                                                      : 1),
        target(source == 2 ? 1 : 2),
        cursor(snapshot, by_predicate ? Permutation::kPos : order_by_source(set.direction),
               set.graphs, Graphs::kMerged, &cancellation) {
    cursor.seek(std::span(&set.predicate, by_predicate ? 1 : 0));
  }

  bool by_predicate;   ///< if not, an edge's predicate is in column 1
  std::size_t source;  ///< the column of the node that an edge leaves
  std::size_t target;  ///< the column of the node that it leads to
  QuadCursor cursor;
};

}  // namespace pathfinder::rdf_store
