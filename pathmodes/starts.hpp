#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// The nodes worth searching from when both ends are free: those with an edge that can be the first
/// step, or every node if the path of no steps matches. Reads only as far as it is asked to.
class Starts {
 public:
  /// Both references outlive this.
  Starts(Product& product, Context& context);

  /// About how many edges can be the first step.
  static std::uint64_t first_edges(Product& product);

  /// Each node once; empty after the last.
  std::optional<NodeId> next();

 private:
  bool next_batch();

  std::span<const Exit> exits_;  ///< those whose sources are yet to be read
  bool may_repeat_ = false;
  NodeSet given_;
  std::unique_ptr<NodeSource> source_;
  std::span<const NodeId> batch_;
};

}  // namespace pathfinder::pathmodes
