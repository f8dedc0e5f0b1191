#pragma once

#include <span>
#include <vector>

#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::rdf_store {

/// The distinct objects of a predicate, in all graphs, in the order of their ids. For one thread.
class ObjectCursor {
 public:
  /// The references outlive this.
  ObjectCursor(const Snapshot& snapshot, TermId predicate,
               const support::Cancellation& cancellation, IdRange objects = kStoredIds);

  /// About a thousand at most; empty at the end. Valid until the next call.
  [[nodiscard]] std::span<const TermId> next();

  static constexpr IdRange kStoredIds{TermId{1}, make_id(TermTag::kFirstOfQuery, 0)};

 private:
  const support::Cancellation& cancellation_;
  QuadCursor cursor_;
  std::vector<TermId> objects_;
  TermId last_ = kNoTerm;
};

}  // namespace pathfinder::rdf_store
