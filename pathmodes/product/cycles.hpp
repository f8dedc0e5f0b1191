#pragma once

#include <cstddef>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for one variable at both ends: rules out the starts that no matching walk returns
/// to, in linear time for all starts together.
///
/// Add an edge from each accepting product state to the initial product state of the same node. A
/// walk back to its start then closes a cycle, so the start lies in a strongly connected component
/// of more than one product state. Gabow's path-based algorithm finds the components, exploring
/// only from the starts that are asked about.
class Cycles {
 public:
  /// The expression must not match the path of no steps. Both references outlive this.
  Cycles(Product& product, SearchContext& context);

  /// False only if no matching walk from `start` ends there.
  bool may_return_to(NodeId start);

 private:
  static constexpr std::size_t kOnCycle = SIZE_MAX;
  static constexpr std::size_t kOffCycle = SIZE_MAX - 1;

  /// One level of the depth-first search, which keeps its own stack instead of recursing.
  struct Call {
    std::size_t index;            ///< of its product state in `unassigned_`
    std::size_t first_successor;  ///< where its own begin in `successors_`
  };

  void enter(ProductState product_state);
  void follow(ProductState product_state);
  void leave();

  Product& product_;
  ProductStateMap<std::size_t> marks_;         ///< an index of `unassigned_`, kOnCycle or kOffCycle
  std::pmr::vector<ProductState> unassigned_;  ///< visited, with no component yet (Gabow's stack S)
  std::pmr::vector<std::size_t> roots_;        ///< where a component may begin in that (stack P)
  std::pmr::vector<Call> call_stack_;
  std::pmr::vector<ProductState> successors_;  ///< those that the calls have yet to follow
};

}  // namespace pathfinder::pathmodes
