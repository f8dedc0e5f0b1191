#pragma once

#include <memory>
#include <span>

#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::rdf_store {

/// The nodes of some graphs: the terms that are a subject or an object there. For one thread.
class NodeCursor {
 public:
  /// `cancellation`, if given, is heeded while passing over the quads of other graphs.
  NodeCursor(const Snapshot& snapshot, const GraphSet& graphs,
             const support::Cancellation* cancellation = nullptr);
  NodeCursor(NodeCursor&&) noexcept;
  ~NodeCursor();

  /// Does not disturb `next`.
  [[nodiscard]] bool contains(TermId term);

  /// The next nodes in the order of their ids; empty at the end. Valid until the next call.
  [[nodiscard]] std::span<const TermId> next();
  void rewind() noexcept;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
