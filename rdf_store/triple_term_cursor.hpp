#pragma once

#include <initializer_list>
#include <memory>
#include <span>

#include "rdf_store/snapshot.hpp"

namespace pathfinder::rdf_store {

/// Reads the triple terms of a store as tuples (subject, predicate, object, id), in that order. For
/// one thread.
///
/// Triple terms belong to no graph, and one stays when the last quad that has it is erased.
class TripleTermCursor {
 public:
  explicit TripleTermCursor(const Snapshot& snapshot);
  TripleTermCursor(TripleTermCursor&&) noexcept;
  ~TripleTermCursor();

  /// Goes to the first that starts with `prefix`, of 0 to 3 ids. Seeks may come in any order.
  void seek(std::span<const TermId> prefix);
  void seek(std::initializer_list<TermId> prefix) {
    seek(std::span(prefix.begin(), prefix.size()));
  }

  /// The next tuples of the prefix, a few hundred at most; empty at its end. Valid until the next
  /// call on this cursor.
  [[nodiscard]] std::span<const Tuple> next();

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
