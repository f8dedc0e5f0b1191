#pragma once

#include <cstddef>
#include <span>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"
#include "pathmodes/product/strong_components.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for one variable at both ends: rules out the starts that no matching walk returns
/// to, in linear time for all starts together.
///
/// Add an edge from each accepting product state to the initial product state of the same node. A
/// walk back to its start then closes a cycle, so the start lies in a strongly connected component
/// of more than one product state. Only what the starts that are asked about lead to is explored.
class Cycles {
 public:
  /// The expression must not match the path of no steps. Both references outlive this.
  Cycles(Product& product, SearchContext& context);

  /// False only if no matching walk from `start` ends there.
  bool may_return_to(NodeId start);

 private:
  using Components = StrongComponents<ProductState, std::size_t>;
  friend Components;

  std::size_t& mark(ProductState product_state);
  template <typename Visit>
  void for_each_successor(ProductState from, Visit visit);
  void close(std::span<const ProductState> component);

  Product& product_;
  ProductStateMap<std::size_t> marks_;
  NodeSet on_cycle_;
  Components components_;
};

}  // namespace pathfinder::pathmodes
