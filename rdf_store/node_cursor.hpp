#pragma once

#include <optional>
#include <span>
#include <vector>

#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::rdf_store {

/// The nodes of some graphs: the terms that are a subject or an object there. For one thread.
class NodeCursor {
 public:
  NodeCursor(const Snapshot& snapshot, const GraphSet& graphs);

  /// Does not disturb `next`.
  [[nodiscard]] bool contains(TermId term);

  /// The next nodes in the order of their ids; empty at the end. Valid until the next call.
  [[nodiscard]] std::span<const TermId> next();
  void rewind() noexcept { from_ = kNoTerm; }

 private:
  QuadCursor subjects_;
  QuadCursor objects_;
  TermId from_ = kNoTerm;
  std::vector<TermId> batch_;
};

}  // namespace pathfinder::rdf_store
