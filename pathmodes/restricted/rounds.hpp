#pragma once

#include <algorithm>
#include <cstdint>

#include "pathmodes/mode.hpp"
#include "pathmodes/product/distances.hpp"
#include "pathmodes/search_context.hpp"

namespace pathfinder::pathmodes {

/// The bookkeeping of iterative deepening: which weights each round gives, and when to stop.
///
/// A round gives the paths that weigh more than the last round's bound and no more than its own.
/// Under a selector the next bound is the least weight of anything put off, so a round gives one
/// weight and the best paths come first. Under ALL the order is free, and the bound rises in
/// strides that keep the repeated work to a fixed share.
class Rounds {
 public:
  Rounds(Quota quota, bool weighted, SearchContext& context)
      : quota_(quota), slack_(weighted ? kRoundingSlack : 1), context_(context) {}

  /// Starts anew. The first round has the bound `first`, and none reaches `beyond`.
  void open(double first, double beyond);
  /// Begins the next round; false if none is needed.
  bool begin();
  /// Whether a quota of paths is spent, so that even this round need not be finished.
  [[nodiscard]] bool is_over() const noexcept { return wanted_ == 0; }

  /// Whether paths of this weight or more may belong to this round.
  [[nodiscard]] bool fits(double weight) const noexcept { return weight <= bound_ * slack_; }
  /// Whether they may, or else may lower the next round's bound.
  [[nodiscard]] bool matters(double weight) const noexcept {
    return weight < next_bound_ || fits(weight);
  }
  [[nodiscard]] double next_bound() const noexcept { return next_bound_; }

  /// Says that paths of this weight or more were left for a later round.
  void put_off(double weight) noexcept { next_bound_ = std::min(next_bound_, weight); }

  /// Whether a path of this weight is given now. If so, it counts against the quota.
  bool take(double weight);

 private:
  Quota quota_;
  double slack_;
  SearchContext& context_;
  std::uint64_t wanted_ = 0;
  bool fruitful_ = false;
  double last_bound_ = 0;
  double bound_ = 0;
  double next_bound_ = 0;
  double beyond_ = 0;
  double stride_ = 1;
  std::uint64_t work_at_begin_ = 0;
  std::uint64_t last_work_ = 0;
};

}  // namespace pathfinder::pathmodes
