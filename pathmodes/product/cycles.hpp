#pragma once

#include <cstddef>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for one variable at both ends: rules out, in linear time for all starts together,
/// those that no walk comes back to.
///
/// Give each accepting place an edge to the initial place of its node. A walk back to the start is
/// then a cycle, so the start lies in a strongly connected component of more than one place. The
/// components are found, as far as they are asked for, by Gabow's path-based search.
class Cycles {
 public:
  /// The expression must not match the path of no steps. Both references outlive this.
  Cycles(Product& product, SearchContext& context);

  /// False only if no matching walk from `start` ends there.
  bool may_return_to(NodeId start);

 private:
  static constexpr std::size_t kOnCycle = SIZE_MAX;
  static constexpr std::size_t kOffCycle = SIZE_MAX - 1;

  struct Visit {
    std::size_t index;       ///< of its place in `open_`
    std::size_t first_next;  ///< its successors in `next_` start here
  };

  void enter(Place place);
  void follow(Place place);
  void leave();

  Product& product_;
  PlaceMap<std::size_t> marks_;          ///< an index of `open_`, or a verdict
  std::pmr::vector<Place> open_;         ///< entered, and not yet in a finished component
  std::pmr::vector<std::size_t> roots_;  ///< where in `open_` a component may begin
  std::pmr::vector<Visit> frames_;
  std::pmr::vector<Place> next_;
};

}  // namespace pathfinder::pathmodes
