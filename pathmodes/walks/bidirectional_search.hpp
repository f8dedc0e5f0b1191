#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "pathmodes/count.hpp"
#include "pathmodes/mode.hpp"
#include "pathmodes/product/distances.hpp"
#include "pathmodes/walks/walk_dag.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for two fixed ends: the backward half of a bidirectional breadth-first search.
///
/// It grows a ball of distances around the target whenever that is cheaper than the next level of
/// the forward search. A walk to the forward frontier that ends inside the ball can be completed to
/// the target. Once enough such walks exist to fill the quota, their length is a limit, and the
/// forward search skips every state that is too far from the target to meet it.
///
/// Where both sides lead to hubs, their last levels are huge, and few of those states matter. So
/// the ball first gets such a level only as its *rim*, a set with no distances and no list, and the
/// forward side scans its own for a meeting before it stores any of it.
class BidirectionalSearch {
 public:
  /// All references outlive this.
  BidirectionalSearch(Product& product, Product& opposite, SearchContext& context);

  /// The ball is kept, and goes on growing, while one search after another has the same target.
  void open(NodeId target, Quota quota, std::uint64_t max_length);

  /// Whether enough walks to the target are known to fill the quota.
  [[nodiscard]] bool has_filled_quota() const noexcept { return has_filled_quota_; }
  /// Walks longer than this are not wanted.
  [[nodiscard]] double length_limit() const noexcept { return length_limit_; }

  /// Call before each level is expanded. `walks[i]` is the number of walks of `length` steps that
  /// reach `frontier[i]`. Under a quota of one path, `walks` is empty.
  void grow_ball(std::span<const WalkDag::Visit> frontier, std::span<const Count> walks,
                 std::uint64_t length);

  /// False if a walk that reaches `product_state` in `length` steps cannot reach the target within
  /// the length limit.
  [[nodiscard]] bool can_reach_target_in_time(ProductState product_state, std::uint64_t length) {
    const double left = length_limit_ - static_cast<double>(length);
    return left > radius() || ball_.known(product_state) <= left ||
           (has_rim_ && left == radius() && is_in_rim(product_state));
  }

 private:
  /// Every distance up to this is known.
  [[nodiscard]] double radius() const noexcept { return ball_.radius() + (has_rim_ ? 1 : 0); }
  [[nodiscard]] double known(ProductState product_state);
  [[nodiscard]] bool is_in_rim(ProductState product_state);
  /// Adds a level or the rim, unless that costs more than `allowance` in all.
  bool grow_within(std::uint64_t allowance);
  void add_rim();
  void scan_for_meeting(std::span<const WalkDag::Visit> frontier, double length);
  void fill_quota(double length);
  void tighten_length_limit(std::span<const WalkDag::Visit> frontier, std::span<const Count> walks,
                            double length);

  Product& product_;
  Product& opposite_;
  Quota quota_;
  SearchContext& context_;
  std::optional<NodeId> target_;
  Distances ball_;
  bool has_rim_ = false;
  ProductStateMap<Nothing> rim_;  ///< and perhaps states inside the ball
  std::uint64_t rim_size_ = 0;
  std::uint64_t scan_work_ = 0;  ///< of rims and scans, since `open` began a new ball
  bool has_filled_quota_ = false;
  double length_limit_ = 0;
  std::uint64_t work_at_open_ = 0;
  std::uint64_t lookup_work_ = 0;  ///< frontier states looked up again after the ball grew
  std::pmr::vector<std::pair<double, std::uint64_t>> walks_to_target_;  ///< (length, how many)
};

}  // namespace pathfinder::pathmodes
