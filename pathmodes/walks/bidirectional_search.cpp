#include "pathmodes/walks/bidirectional_search.hpp"

#include <algorithm>

#include "support/check.hpp"

namespace pathfinder::pathmodes {

namespace {

/// A few hubs decide what a level costs, and a small sample would miss them.
constexpr std::size_t kSample = 512;
/// To store a product state costs about what it does to scan so many.
constexpr std::uint64_t kScansPerStore = 8;

}  // namespace

BidirectionalSearch::BidirectionalSearch(Product& product, Product& opposite,
                                         SearchContext& context)
    : product_(product),
      opposite_(opposite),
      context_(context),
      ball_(context),
      rim_(context),
      walks_to_target_(&context.budget) {}

void BidirectionalSearch::open(NodeId target, Quota quota, std::uint64_t max_length) {
  quota_ = quota;
  length_limit_ = static_cast<double>(max_length);
  has_filled_quota_ = false;
  if (target == target_) return;
  target_ = target;
  ball_.open(opposite_, product_, {target});
  work_at_open_ = context_.work();
  lookup_work_ = scan_work_ = 0;
  has_rim_ = false;
}

void BidirectionalSearch::grow_ball(std::span<const WalkDag::Visit> frontier,
                                    std::span<const Count> walks, std::uint64_t length) {
  PATHFINDER_DEBUG_CHECK(walks.empty() || walks.size() == frontier.size());
  const auto so_far = static_cast<double>(length);
  const auto is_ball_too_small = [&] { return so_far + radius() < length_limit_; };
  if (has_filled_quota_) return;
  tighten_length_limit(frontier, walks, so_far);
  if (!is_ball_too_small()) return;

  // Balance the two sides: the ball may cost what the forward search will have after this level.
  const std::uint64_t own_work = context_.work() - work_at_open_ - ball_.work() - scan_work_;
  const std::uint64_t level_work = product_.estimate_work(frontier, kSample);
  while (is_ball_too_small() && grow_within(own_work + level_work)) {
    tighten_length_limit(frontier, walks, so_far);
    lookup_work_ += frontier.size();
  }
  if (!has_filled_quota_ && quota_.k == 1 && is_ball_too_small() &&
      level_work >= context_.tuning.scanned_level)
    scan_for_meeting(frontier, so_far);
}

bool BidirectionalSearch::grow_within(std::uint64_t allowance) {
  const std::uint64_t spent = ball_.work() + lookup_work_;
  const std::uint64_t next = ball_.work_after_growing(kSample) - ball_.work();
  if (!has_rim_ && next >= context_.tuning.scanned_level) {
    if (spent + next / kScansPerStore >= allowance) return false;
    add_rim();
    return true;
  }
  // To store the rim tells nothing new, so it is worth that only if the ball can then grow again.
  if (spent + next + (has_rim_ ? rim_size_ * Product::kWorkPerRow : 0) >= allowance) return false;
  has_rim_ = false;
  ball_.grow();
  return true;
}

void BidirectionalSearch::add_rim() {
  ++context_.counters.rims;
  const std::uint64_t before = context_.work();
  rim_.clear();
  rim_size_ = 0;
  ball_.for_each_in_frontier([this](ProductState from) {
    opposite_.for_each_run(from, Branching::kNondeterministic, [&](auto nodes, const Run& run) {
      NodeSet& rim = rim_[run.next];
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (rim.contains(nodes[i]) || !opposite_.allows(from.node, run.step(nodes, i))) continue;
        rim.insert(nodes[i]);
        ++rim_size_;
      }
    });
  });
  has_rim_ = true;
  scan_work_ += context_.work() - before;
}

bool BidirectionalSearch::is_in_rim(ProductState product_state) {
  return std::ranges::any_of(opposite_.completing_states(product_, product_state.state),
                             [&](State state) { return rim_[state].contains(product_state.node); });
}

double BidirectionalSearch::known(ProductState product_state) {
  const double inside = ball_.known(product_state);
  return inside == kInfinity && has_rim_ && is_in_rim(product_state) ? radius() : inside;
}

// No state of the frontier is in the ball, so any step into it is on a shortest walk.
void BidirectionalSearch::scan_for_meeting(std::span<const WalkDag::Visit> frontier,
                                           double length) {
  const std::uint64_t before = context_.work();
  for (auto visit = frontier.begin(); visit != frontier.end() && !has_filled_quota_; ++visit) {
    const auto scan = [&](auto nodes, const Run& run) {
      for (std::size_t i = 0; i < nodes.size() && !has_filled_quota_; ++i) {
        const double rest = known({nodes[i], run.next});
        if (rest != kInfinity && product_.allows(visit->node, run.step(nodes, i)))
          fill_quota(length + 1 + rest);
      }
    };
    product_.for_each_run_until(visit->product_state(), Branching::kNondeterministic, scan,
                                [this] { return has_filled_quota_; });
  }
  context_.counters.scanned_meetings += has_filled_quota_ ? 1 : 0;
  scan_work_ += context_.work() - before;
}

void BidirectionalSearch::fill_quota(double length) {
  length_limit_ = std::min(length_limit_, length);
  has_filled_quota_ = true;
  ++context_.counters.bidirectional_searches;
}

// Each walk to the frontier, completed by a shortest walk through the ball, is a different answer.
// Count them from the shortest up: the length at which they fill the quota is the new limit.
void BidirectionalSearch::tighten_length_limit(std::span<const WalkDag::Visit> frontier,
                                               std::span<const Count> walks, double length) {
  walks_to_target_.clear();
  for (std::size_t i = 0; i < frontier.size(); ++i) {
    const double rest = known(frontier[i].product_state());
    if (rest != kInfinity)
      walks_to_target_.emplace_back(length + rest, walks.empty() ? 1 : walks[i].saturated());
  }
  std::sort(walks_to_target_.begin(), walks_to_target_.end());

  std::uint64_t wanted = quota_.k;
  double previous = -1;
  for (const auto& [total, count] : walks_to_target_) {
    wanted -= quota_.counts_paths() ? std::min(count, wanted) : total != previous;
    previous = total;
    if (wanted == 0) return fill_quota(total);
  }
}

}  // namespace pathfinder::pathmodes
