#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// Costs added in another order may round to another sum. A bound is widened by this factor before
/// anything is pruned by it.
inline constexpr double kRoundingSlack = 1 + 1e-9;

/// A ball of known distances around one place, which grows when it is told to: breadth-first by
/// length, and as Dijkstra's algorithm does by cost.
///
/// Its use is to guide a search that comes from the other end, so it is asked about the places of
/// the opposite product. However small the ball, it bounds the weight that remains from them.
class Distances {
 public:
  /// Whether a step of the ball's own heading may be taken.
  using Permit = std::function<bool(NodeId from, const Step& step)>;

  explicit Distances(SearchContext& context);

  /// Starts anew. Both products outlive the ball's use. An empty `permit` allows every step.
  void open(Product& own, Product& other, Place origin, Permit permit = {});

  /// Takes in one more level, or by cost one more place. Needs a finite radius.
  void grow();

  /// Every distance up to this is known. kInfinity once nothing more can be reached.
  [[nodiscard]] double radius() const noexcept {
    return frontier_.empty() ? kInfinity : frontier_.front().distance;
  }

  /// The weight of some walk that finishes a word from `place`; kInfinity if none is known yet.
  [[nodiscard]] double known(Place place) {
    double least = kInfinity;
    for (const State state : own_->partners(*other_, place.state)) {
      if (const double* found = distances_[state].find(place.node)) least = std::min(least, *found);
    }
    return least;
  }
  /// No walk that finishes a word from `place` weighs less.
  [[nodiscard]] double at_least(Place place) {
    return std::min(known(place), radius() + own_->least_weight());
  }

  /// The work done since `open`, and about what that will be after one more `grow`.
  [[nodiscard]] std::uint64_t work() const noexcept { return work_; }
  [[nodiscard]] std::uint64_t work_after_growing();

  /// The least weight of a walk between the origins of this ball and of `goal`, both newly opened;
  /// with no `goal`, to any accepting place. Grows the cheaper ball until they meet. Gives up, and
  /// returns a lower bound, once that is `enough`.
  double distance_to(Distances* goal, double enough = kInfinity);

 private:
  struct Reached {
    NodeId node;
    State state;
    double distance;

    [[nodiscard]] Place place() const noexcept { return {node, state}; }
    friend bool operator>(const Reached& a, const Reached& b) { return a.distance > b.distance; }
  };

  void expand(const Reached& from);
  void grow_by_cost();
  double best_of_newest(Distances* goal);

  SearchContext& context_;
  Product* own_ = nullptr;
  Product* other_ = nullptr;
  Permit permit_;
  PlaceMap<double> distances_;
  std::pmr::vector<Reached> frontier_;  ///< one level, or by cost a heap
  std::pmr::vector<Reached> newest_;    ///< what the last `grow` found or improved
  std::uint64_t work_ = 0;
  std::optional<std::uint64_t> next_work_;
};

}  // namespace pathfinder::pathmodes
