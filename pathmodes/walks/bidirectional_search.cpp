#include "pathmodes/walks/bidirectional_search.hpp"

#include <algorithm>

#include "support/check.hpp"

namespace pathfinder::pathmodes {

BidirectionalSearch::BidirectionalSearch(Product& product, Product& opposite,
                                         SearchContext& context)
    : product_(product),
      opposite_(opposite),
      context_(context),
      ball_(context),
      walks_to_target_(&context.budget) {}

void BidirectionalSearch::open(NodeId target, Quota quota, std::uint64_t max_length) {
  quota_ = quota;
  length_limit_ = static_cast<double>(max_length);
  has_filled_quota_ = false;
  if (target == target_) return;
  target_ = target;
  ball_.open(opposite_, product_, {target});
  work_at_open_ = context_.work();
  lookup_work_ = 0;
}

void BidirectionalSearch::grow_ball(std::span<const WalkDag::Visit> frontier,
                                    std::span<const Count> walks, std::uint64_t length) {
  PATHFINDER_DEBUG_CHECK(walks.empty() || walks.size() == frontier.size());
  const auto so_far = static_cast<double>(length);
  const auto is_ball_too_small = [&] { return so_far + ball_.radius() < length_limit_; };
  if (has_filled_quota_) return;
  tighten_length_limit(frontier, walks, so_far);
  if (!is_ball_too_small()) return;

  // Balance the two sides: the ball may cost what the forward search will have after this level.
  const std::uint64_t own_work = context_.work() - work_at_open_ - ball_.work();
  const std::uint64_t allowance = own_work + product_.estimate_work(frontier);
  while (is_ball_too_small() && ball_.work_after_growing() + lookup_work_ < allowance) {
    ball_.grow();
    tighten_length_limit(frontier, walks, so_far);
    lookup_work_ += frontier.size();
  }
}

// Each walk to the frontier, completed by a shortest walk through the ball, is a different answer.
// Count them from the shortest up: the length at which they fill the quota is the new limit.
void BidirectionalSearch::tighten_length_limit(std::span<const WalkDag::Visit> frontier,
                                               std::span<const Count> walks, double length) {
  walks_to_target_.clear();
  for (std::size_t i = 0; i < frontier.size(); ++i) {
    const double rest = ball_.known(frontier[i].product_state());
    if (rest != kInfinity)
      walks_to_target_.emplace_back(length + rest, walks.empty() ? 1 : walks[i].saturated());
  }
  std::sort(walks_to_target_.begin(), walks_to_target_.end());

  std::uint64_t wanted = quota_.k;
  double previous = -1;
  for (const auto& [total, count] : walks_to_target_) {
    wanted -= quota_.counts_paths() ? std::min(count, wanted) : total != previous;
    previous = total;
    if (wanted != 0) continue;
    length_limit_ = std::min(length_limit_, total);
    has_filled_quota_ = true;
    ++context_.counters.bidirectional_searches;
    return;
  }
}

}  // namespace pathfinder::pathmodes
