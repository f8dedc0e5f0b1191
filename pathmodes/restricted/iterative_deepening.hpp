#pragma once

#include <algorithm>
#include <cstdint>

#include "pathmodes/mode.hpp"
#include "pathmodes/product/distances.hpp"
#include "pathmodes/restricted/work_meter.hpp"
#include "pathmodes/search_context.hpp"

namespace pathfinder::pathmodes {

/// The bookkeeping of iterative deepening: which weights each round gives, and when to stop.
///
/// A round is one depth-first search. It gives the paths that weigh more than the last round's
/// bound and no more than its own. Under a selector, the next bound is the least weight that this
/// round deferred, so each round gives a single weight and the best paths come first. Under ALL the
/// order does not matter, so the bound rises fast enough for the work to double, which keeps the
/// repeated work to a fixed share.
class IterativeDeepening {
 public:
  IterativeDeepening(Quota quota, bool weighted, const WorkMeter& meter, SearchContext& context)
      : quota_(quota),
        weighted_(weighted),
        slack_(weighted ? kRoundingSlack : 1),
        meter_(meter),
        context_(context) {}

  /// Starts anew. The first round has the bound `first`, and all bounds are below `limit`.
  void open(double first, double limit);
  /// Begins the next round; false if none is needed.
  bool begin();
  /// Whether no round is left, or the quota is filled. A quota of paths may be filled in the middle
  /// of a round.
  [[nodiscard]] bool is_over() const noexcept { return quota_left_ == 0; }

  /// Whether paths of this weight or more may belong to this round.
  [[nodiscard]] bool is_within_bound(double weight) const noexcept {
    return weight <= bound_ * slack_;
  }
  /// Whether such paths may belong to this round, or may lower the next round's bound.
  [[nodiscard]] bool is_worth_exploring(double weight) const noexcept {
    return weight < next_bound_ || is_within_bound(weight);
  }
  [[nodiscard]] double next_bound() const noexcept { return next_bound_; }

  [[nodiscard]] bool is_of_earlier_round(double weight) const noexcept {
    return weight <= last_bound_;
  }
  [[nodiscard]] bool is_of_later_round(double weight) const noexcept { return weight > bound_; }

  /// Says that paths of this weight or more were left for a later round.
  void defer(double weight) noexcept { next_bound_ = std::min(next_bound_, weight); }

  /// Whether a complete path of this weight belongs to this round. If so, it counts against the
  /// quota.
  bool accept(double weight);

 private:
  void widen_round();

  Quota quota_;
  bool weighted_;
  double slack_;
  const WorkMeter& meter_;
  SearchContext& context_;
  std::uint64_t quota_left_ = 0;
  bool round_gave_paths_ = false;
  double last_bound_ = 0;
  double bound_ = 0;
  double next_bound_ = 0;
  double limit_ = 0;
  double increment_ = 1;
  std::uint64_t work_at_begin_ = 0;
  std::uint64_t last_work_ = 0;
};

}  // namespace pathfinder::pathmodes
