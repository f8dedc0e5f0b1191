#include "pathmodes/walks/bottom_up.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {

BottomUp::BottomUp(Product& product, ProductStateMap<Nothing>& full, const WalkRequest& request,
                   SearchContext& context)
    : product_(product),
      full_(full),
      quota_(request.quota),
      needs_visits_(request.readable || request.max_cost != kInfinity),
      context_(context),
      frontier_(context),
      tags_(context) {}

Relation& BottomUp::reverse_of(const Transition& transition) const {
  return context_.graph.relation(transition.move.test.labels.front(),
                                 !transition.move.test.inverse);
}

[[gnu::flatten]] bool BottomUp::open(std::span<const WalkDag::Visit> frontier,
                                     std::span<const Count> walks, Index first,
                                     Branching branching) {
  if (frontier.size() < context_.tuning.bottom_up_frontier) return false;
  const State state = frontier.front().state;
  const auto in_other_state = [&](const WalkDag::Visit& visit) { return visit.state != state; };
  if (std::any_of(frontier.begin(), frontier.end(), in_other_state)) return false;
  transitions_ = product_.transitions(state, branching);
  if (!is_cheaper_than_top_down(frontier)) return false;

  // The tables are read for every edge, so arrays pay for them if they would for the candidates.
  std::size_t candidates = frontier.size();
  for (const Transition& transition : transitions_)
    candidates += reverse_of(transition).size().sources;
  frontier_.clear();
  frontier_.expect(candidates);
  for (const WalkDag::Visit& visit : frontier) frontier_.insert(visit.node);
  const auto fits_tag = [](const Count& count) { return count.saturated() < kNone; };
  if (needs_visits_ || (!walks.empty() && !product_.allows_every_step()) ||
      !std::ranges::all_of(walks, fits_tag)) {
    tag_ = Tag::kVisit;
  } else {
    tag_ = walks.empty() ? Tag::kNothing : Tag::kWalks;
  }
  if (tag_ != Tag::kNothing) {
    tags_.clear();
    tags_.expect(candidates);
    for (Index i = 0; i < frontier.size(); ++i) {
      tags_.insert(frontier[i].node,
                   tag_ == Tag::kVisit ? first + i : static_cast<Index>(walks[i].saturated()));
    }
  }
  has_one_transition_ = transitions_.size() == 1;
  candidates_.reset();
  ++context_.counters.bottom_up_levels;
  return true;
}

[[gnu::noinline]] bool BottomUp::is_cheaper_than_top_down(
    std::span<const WalkDag::Visit> frontier) {
  // The unit of work is one edge followed top-down. A reverse edge costs less, since they are read
  // in order and a row is often left early.
  constexpr double kWorkPerEdge = 0.25;
  // If the quota is more than one path, each top-down step to a node that is not full also updates
  // a visit, and misses the cache.
  constexpr double kWorkPerSharedStep = 12;
  // If it also stores a link, a LIMIT may leave most of a level unread. That counts only on a dense
  // graph: the long paths of a sparse one are quicker to write in top-down order.
  constexpr double kWorkPerLinkedStep = 32;
  constexpr std::uint64_t kDenseDegree = 8;
  // Loading the reverse edges into memory pays only if the level has a quarter of all edges.
  constexpr std::uint64_t kShareWorthBuilding = 4;
  // With one path and no rule, the first parent ends a row, and is all that is read.
  constexpr double kShareForFirstParent = 0.3;

  const double share =
      quota_.is_one_path() && product_.allows_every_step() ? kShareForFirstParent : 1;
  double work = 0;
  double work_per_step = 1;
  for (const Transition& transition : transitions_) {
    if (!transition.move.test.is_one_label()) return false;
    const auto [edges, nodes] = reverse_of(transition).size();
    const std::uint64_t open =
        nodes - std::min<std::uint64_t>(full_[transition.move.next].size(), nodes);
    work += nodes +
            share * open * (context_.tuning.bottom_up_work_per_node + kWorkPerEdge * edges / nodes);
    if (quota_.is_one_path()) continue;
    const double per_open_node =
        needs_visits_ && edges >= kDenseDegree * nodes ? kWorkPerLinkedStep : kWorkPerSharedStep;
    work_per_step = std::max(work_per_step, 1 + per_open_node * open / nodes);
  }
  // One hub in a small sample makes a level look far wider than it is, so a larger one must agree.
  constexpr std::size_t kLargeSample = 2048;
  const double row_work = frontier.size() * transitions_.size() * Product::kWorkPerRow;
  const double break_even = std::min(work, row_work + (work - row_work) / work_per_step);
  if (product_.estimate_work(frontier) <= break_even) return false;
  const std::uint64_t frontier_edges = product_.estimate_work(frontier, kLargeSample);
  if (frontier_edges <= break_even) return false;
  return std::all_of(transitions_.begin(), transitions_.end(), [&](const Transition& transition) {
    const Relation::Size size = reverse_of(transition).size();
    return reverse_of(transition)
        .expect(frontier_edges > size.edges / kShareWorthBuilding ? size.sources : 0);
  });
}

std::span<const NodeId> BottomUp::next_candidates() {
  transition_ = &transitions_.front();
  if (!candidates_) candidates_ = reverse_of(*transition_).sources();
  const std::span<const NodeId> nodes = candidates_->next();
  context_.spend(nodes.size());
  if (nodes.empty()) {
    transitions_ = transitions_.subspan(1);
    candidates_.reset();
  }
  return nodes;
}

}  // namespace pathfinder::pathmodes
