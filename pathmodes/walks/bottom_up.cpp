#include "pathmodes/walks/bottom_up.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {

Relation& BottomUp::reverse_of(const Transition& transition) const {
  return context_.graph.relation(transition.move.test.labels.front(),
                                 !transition.move.test.inverse);
}

bool BottomUp::open(std::span<const WalkDag::Visit> frontier, Index first, Branching branching) {
  if (frontier.size() < context_.tuning.bottom_up_frontier) return false;
  const State state = frontier.front().state;
  const auto in_other_state = [&](const WalkDag::Visit& visit) { return visit.state != state; };
  if (std::any_of(frontier.begin(), frontier.end(), in_other_state)) return false;
  transitions_ = product_.transitions(state, branching);
  if (!is_cheaper_than_top_down(frontier)) return false;

  frontier_.clear();
  for (const WalkDag::Visit& visit : frontier) frontier_.insert(visit.node, first++);
  has_one_transition_ = transitions_.size() == 1;
  candidates_.reset();
  ++context_.counters.bottom_up_levels;
  return true;
}

bool BottomUp::is_cheaper_than_top_down(std::span<const WalkDag::Visit> frontier) {
  // The unit of work is one edge followed top-down. A reverse edge costs less, since they are read
  // in order and a row is often left early.
  constexpr double kWorkPerEdge = 0.25;
  // If the quota is more than one path, each top-down step also updates a visit, and misses the
  // cache.
  constexpr double kWorkPerSharedStep = 12;
  // Loading the reverse edges into memory pays only if the level has a quarter of all edges.
  constexpr std::uint64_t kShareWorthBuilding = 4;

  double work = 0;
  for (const Transition& transition : transitions_) {
    if (!transition.move.test.is_one_label()) return false;
    const auto [edges, nodes] = reverse_of(transition).size();
    const std::uint64_t open =
        nodes - std::min<std::uint64_t>(full_[transition.move.next].size(), nodes);
    work += nodes + open * (context_.tuning.bottom_up_work_per_node + kWorkPerEdge * edges / nodes);
  }
  // One hub in a small sample makes a level look far wider than it is, so a larger one must agree.
  constexpr std::size_t kLargeSample = 2048;
  const double break_even = work / (quota_.is_one_path() ? 1 : kWorkPerSharedStep);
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
  for (; !transitions_.empty(); transitions_ = transitions_.subspan(1), candidates_.reset()) {
    if (!candidates_) candidates_ = reverse_of(transitions_.front()).sources();
    if (const std::span<const NodeId> batch = candidates_->next(); !batch.empty()) return batch;
  }
  return {};
}

}  // namespace pathfinder::pathmodes
