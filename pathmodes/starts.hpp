#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "pathmodes/product/cycles.hpp"
#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// The nodes worth searching from when both ends are free: those with an edge that can be the first
/// step, or every node if the path of no steps matches. Reads only as far as it is asked to.
class Starts {
 public:
  /// If only paths that return to their start are wanted, `cycles_in` is the product (of either
  /// heading) in which to look for cycles; otherwise it is null. All arguments outlive this.
  Starts(Product& product, Product* cycles_in, SearchContext& context);

  /// How many edges can be the first step, and from how many nodes. PathFinder compares this for
  /// the two headings.
  static Relation::Size first_steps(Product& product);

  /// Each node once; empty after the last.
  std::optional<NodeId> next();
  /// Appends those that `next` will give, until there are `most`.
  void peek(std::vector<NodeId>& starts, std::size_t most);

 private:
  std::optional<NodeId> read();
  bool next_batch();
  bool may_return_to(NodeId start);

  Product* cycles_in_;
  SearchContext& context_;
  std::span<const Transition> transitions_;  ///< those whose sources are yet to be read
  bool may_repeat_ = false;                  ///< a node may be a source of several transitions
  NodeSet given_;
  std::unique_ptr<NodeSource> source_;
  std::span<const NodeId> batch_;
  std::deque<NodeId> peeked_;
  std::uint64_t find_cycles_at_ = kUnbounded;  ///< a value of SearchContext::work
  std::optional<Cycles> cycles_;
};

}  // namespace pathfinder::pathmodes
