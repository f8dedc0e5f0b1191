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

/// The shortcut for two fixed ends: search from both, and meet.
///
/// A ball of distances grows around the target whenever that is cheaper than the layered search's
/// next level. Once enough walks pass from the frontier into the ball to fill the quota, no longer
/// walk is wanted, and the search goes on only where it can reach the target in time.
class BidirectionalSearch {
 public:
  /// All references outlive this.
  BidirectionalSearch(Product& product, Product& opposite, SearchContext& context);

  /// The ball is kept, and goes on growing, while one search after another has the same target.
  void open(NodeId target, Quota quota, std::uint64_t max_length);

  /// Whether the quota was filled, so that longer walks were turned away.
  [[nodiscard]] bool has_met() const noexcept { return has_met_; }
  /// No longer walk is wanted.
  [[nodiscard]] double longest() const noexcept { return longest_; }

  /// Call before each level is expanded. `walks[i]` walks of `length` steps reach `frontier[i]`;
  /// `walks` is empty under a quota of one path.
  void approach(std::span<const WalkDag::Visit> frontier, std::span<const Count> walks,
                std::uint64_t length);

  /// Whether a walk that has come to `place` in `length` steps may yet be wanted.
  [[nodiscard]] bool is_in_time(Place place, std::uint64_t length) {
    const double left = longest_ - static_cast<double>(length);
    return left > ball_.radius() || ball_.known(place) <= left;
  }

 private:
  void look_for_meeting(std::span<const WalkDag::Visit> frontier, std::span<const Count> walks,
                        double length);

  Product& product_;
  Product& opposite_;
  Quota quota_;
  SearchContext& context_;
  std::optional<NodeId> target_;
  Distances ball_;
  bool has_met_ = false;
  double longest_ = 0;
  std::uint64_t work_at_open_ = 0;
  std::uint64_t looked_at_ = 0;  ///< places looked up because the ball had grown
  std::pmr::vector<std::pair<double, std::uint64_t>> met_;  ///< so many walks of this length
};

}  // namespace pathfinder::pathmodes
