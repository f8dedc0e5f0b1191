#include "pathmodes/walks/bidirectional_search.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {

BidirectionalSearch::BidirectionalSearch(Product& product, Product& opposite,
                                         SearchContext& context)
    : product_(product),
      opposite_(opposite),
      context_(context),
      ball_(context),
      met_(&context.budget) {}

void BidirectionalSearch::open(NodeId target, Quota quota, std::uint64_t max_length) {
  quota_ = quota;
  longest_ = static_cast<double>(max_length);
  has_met_ = false;
  if (target == target_) return;
  target_ = target;
  ball_.open(opposite_, product_, {target});
  work_at_open_ = context_.work();
  looked_at_ = 0;
}

void BidirectionalSearch::approach(std::span<const WalkDag::Visit> frontier,
                                   std::span<const Count> walks, std::uint64_t length) {
  const auto so_far = static_cast<double>(length);
  const auto is_ball_too_small = [&] { return so_far + ball_.radius() < longest_; };
  if (has_met_) return;
  look_for_meeting(frontier, walks, so_far);
  if (!is_ball_too_small()) return;

  const std::uint64_t own_work = context_.work() - work_at_open_ - ball_.work();
  const std::uint64_t allowance = own_work + product_.estimate_work(frontier);
  while (is_ball_too_small() && ball_.work_after_growing() + looked_at_ < allowance) {
    ball_.grow();
    look_for_meeting(frontier, walks, so_far);
    looked_at_ += frontier.size();
  }
}

// Each walk to the frontier, finished by a shortest way through the ball, is a different answer.
void BidirectionalSearch::look_for_meeting(std::span<const WalkDag::Visit> frontier,
                                           std::span<const Count> walks, double length) {
  met_.clear();
  for (std::size_t i = 0; i < frontier.size(); ++i) {
    const double rest = ball_.known(frontier[i].place());
    if (rest != kInfinity)
      met_.emplace_back(length + rest, walks.empty() ? 1 : walks[i].saturated());
  }
  std::sort(met_.begin(), met_.end());

  std::uint64_t wanted = quota_.k;
  double previous = -1;
  for (const auto& [total, count] : met_) {
    wanted -= quota_.counts_paths() ? std::min(count, wanted) : total != previous;
    previous = total;
    if (wanted != 0) continue;
    longest_ = std::min(longest_, total);
    has_met_ = true;
    ++context_.counters.meetings;
    return;
  }
}

}  // namespace pathfinder::pathmodes
