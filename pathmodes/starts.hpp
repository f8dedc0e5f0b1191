#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "pathmodes/product/cycles.hpp"
#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// The nodes worth searching from when both ends are free: those with an edge that can be the first
/// step, or every node if the path of no steps matches. Reads only as far as it is asked to.
class Starts {
 public:
  /// With `cycles_in`, only paths back to their start are wanted, and that is the product, in
  /// either heading, in which to look for cycles. All outlive this.
  Starts(Product& product, Product* cycles_in, SearchContext& context);

  /// How many edges can be the first step, and from how many nodes. To choose a heading by.
  static Relation::Size first_steps(Product& product);

  /// Each node once; empty after the last.
  std::optional<NodeId> next();

 private:
  bool next_batch();
  bool may_return_to(NodeId start);

  Product* cycles_in_;
  SearchContext& context_;
  std::span<const Exit> exits_;  ///< those whose sources are yet to be read
  bool may_repeat_ = false;
  NodeSet given_;
  std::unique_ptr<NodeSource> source_;
  std::span<const NodeId> batch_;
  std::uint64_t find_cycles_at_ = kUnbounded;  ///< in the context's work
  std::optional<Cycles> cycles_;
};

}  // namespace pathfinder::pathmodes
