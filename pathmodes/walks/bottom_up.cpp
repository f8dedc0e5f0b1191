#include "pathmodes/walks/bottom_up.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {

Relation& BottomUp::reverse_of(const Exit& exit) const {
  return context_.graph.relation(exit.move.test.labels.front(), !exit.move.test.inverse);
}

bool BottomUp::open(std::span<const WalkDag::Visit> frontier, Index first) {
  if (frontier.size() < context_.tuning.bottom_up_frontier) return false;
  const State state = frontier.front().state;
  exits_ = product_.exits(state, Branching::kNondeterministic);
  const auto in_other_state = [&](const WalkDag::Visit& visit) { return visit.state != state; };
  if (!pays(frontier) || std::any_of(frontier.begin(), frontier.end(), in_other_state))
    return false;

  frontier_.clear();
  for (const WalkDag::Visit& visit : frontier) frontier_.insert(visit.node, first++);
  candidates_.reset();
  ++context_.counters.bottom_up_levels;
  return true;
}

bool BottomUp::pays(std::span<const WalkDag::Visit> frontier) {
  std::uint64_t work = 0;
  for (const Exit& exit : exits_) {
    if (exit.move.test.negated || !reverse_of(exit).expect(0)) return false;
    const std::uint64_t candidates = reverse_of(exit).size().sources;
    const std::uint64_t reached = std::min<std::uint64_t>(full_[exit.move.next].size(), candidates);
    work += candidates + (candidates - reached) * context_.tuning.bottom_up_work_per_node;
  }
  return work < product_.estimate_work(frontier);
}

std::span<const NodeId> BottomUp::next_candidates() {
  for (; !exits_.empty(); exits_ = exits_.subspan(1), candidates_.reset()) {
    if (!candidates_) candidates_ = reverse_of(exits_.front()).sources();
    if (const std::span<const NodeId> batch = candidates_->next(); !batch.empty()) return batch;
  }
  return {};
}

}  // namespace pathfinder::pathmodes
