#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "pathmodes/product/line_graph.hpp"
#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// Adding the same costs in another order may round to a different sum. A bound is multiplied by
/// this before it prunes anything, so that rounding never loses a path.
inline constexpr double kRoundingSlack = 1 + 1e-9;

/// The distances from one origin to the product states within some radius of it: a *ball*. The
/// caller grows it bit by bit, by breadth-first search for lengths and by Dijkstra's algorithm for
/// costs.
///
/// A ball guides a search that comes from the other end, so `known` and `at_least` take states of
/// the opposite product. Even a small ball gives a lower bound on the weight that remains: a state
/// outside it is farther away than the radius.
class Distances {
 public:
  /// Whether a step of the ball's own heading may be taken.
  using StepFilter = std::function<bool(NodeId from, const Step& step)>;

  explicit Distances(SearchContext& context);

  /// Starts anew. Both products outlive the ball's use. An empty `filter` allows every step.
  void open(Product& own, Product& other, ProductState origin, StepFilter filter = {});

  /// The same, but goes by cost even if the products do not.
  void open_by_cost(Product& own, Product& other, ProductState origin);

  /// Starts anew, and keeps only to the walks that may follow `last`; `origin` has a node of the
  /// graph. Such a ball serves only for `distance_to` with no goal, which is then the distance to a
  /// match that ends at `target`, if there is one.
  void open_after(Memory last, Product& own, ProductState origin, std::optional<NodeId> target,
                  StepFilter filter);

  /// Adds one level, or in a weighted product settles one state. Needs a finite radius.
  void grow();

  /// Every distance up to this is known. kInfinity once nothing more can be reached.
  [[nodiscard]] double radius() const noexcept {
    return frontier_.empty() ? kInfinity : frontier_.front().distance;
  }

  /// The weight of the best walk found so far that completes a match from `product_state` to the
  /// origin; kInfinity if there is none yet.
  [[nodiscard]] double known(ProductState product_state) {
    double least = kInfinity;
    for (const State state : own_->completing_states(*other_, product_state.state)) {
      if (const double* found = distances_[state].find(product_state.node))
        least = std::min(least, *found);
    }
    return least;
  }
  /// A lower bound on the weight of every such walk.
  [[nodiscard]] double at_least(ProductState product_state) {
    return std::min(known(product_state), radius() + least_weight());
  }

  /// The work done since `open`, and about what that will be after one more `grow`.
  [[nodiscard]] std::uint64_t work() const noexcept { return work_; }
  [[nodiscard]] std::uint64_t work_after_growing(std::size_t sample = Product::kSample);

  /// Calls `visit` with each product state that the next `grow` of an unweighted ball expands.
  template <typename Visit>
  void for_each_in_frontier(Visit visit) const {
    for (const Reached& reached : frontier_) visit(reached.product_state());
  }

  /// The least weight of a walk between the origins of this ball and of `goal`, by bidirectional
  /// search: whichever ball is cheaper to grow grows, until they meet. With a null `goal`, the
  /// least weight to any accepting state. Both balls must be newly opened.
  ///
  /// Stops early, and returns a lower bound, once the answer is known to be at least `enough`.
  double distance_to(Distances* goal, double enough = kInfinity);

 private:
  struct Reached {
    NodeId node;
    State state;
    double distance;

    [[nodiscard]] ProductState product_state() const noexcept { return {node, state}; }
    friend bool operator>(const Reached& a, const Reached& b) { return a.distance > b.distance; }
  };

  [[nodiscard]] double least_weight() const noexcept { return by_cost_ ? 0 : 1; }
  void expand(const Reached& from);
  void expand_in_line_graph(const Reached& from);
  void improve(ProductState product_state, double distance);
  [[nodiscard]] bool is_goal(const Reached& reached) const;
  void grow_by_cost();
  double best_of_newest(Distances* goal);

  SearchContext& context_;
  Product* own_ = nullptr;
  Product* other_ = nullptr;
  StepFilter filter_;
  bool by_cost_ = false;
  std::optional<LineGraph> line_graph_;  ///< after `open_after`
  std::optional<NodeId> target_;         ///< likewise
  ProductStateMap<double> distances_;
  std::pmr::vector<Reached> frontier_;  ///< one level, or a heap if weighted
  std::pmr::vector<Reached> newest_;    ///< what the last `grow` found or improved
  std::uint64_t work_ = 0;
  std::optional<std::uint64_t> next_work_;
};

}  // namespace pathfinder::pathmodes
