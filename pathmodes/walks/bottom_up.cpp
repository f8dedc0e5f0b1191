#include "pathmodes/walks/bottom_up.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {

Relation& BottomUp::reverse_of(const Exit& exit) const {
  return context_.graph.relation(exit.move.test.labels.front(), !exit.move.test.inverse);
}

bool BottomUp::open(std::span<const WalkDag::Visit> frontier, Index first, Branching branching) {
  if (frontier.size() < context_.tuning.bottom_up_frontier) return false;
  const State state = frontier.front().state;
  const auto in_other_state = [&](const WalkDag::Visit& visit) { return visit.state != state; };
  if (std::any_of(frontier.begin(), frontier.end(), in_other_state)) return false;
  exits_ = product_.exits(state, branching);
  if (!pays(frontier)) return false;

  frontier_.clear();
  for (const WalkDag::Visit& visit : frontier) frontier_.insert(visit.node, first++);
  has_one_exit_ = exits_.size() == 1;
  candidates_.reset();
  ++context_.counters.bottom_up_levels;
  return true;
}

bool BottomUp::pays(std::span<const WalkDag::Visit> frontier) {
  // In top-down steps. Reverse edges are read in order, and often not all of them.
  constexpr double kWorkPerEdge = 0.25;
  // Top-down, a step into a visit that several walks share misses the cache again and again.
  constexpr double kWorkPerSharedStep = 12;
  // The reverse edges are brought into memory only for a level with this share of all edges.
  constexpr std::uint64_t kShareWorthBuilding = 4;

  double work = 0;
  for (const Exit& exit : exits_) {
    if (!exit.move.test.is_one_label()) return false;
    const auto [edges, nodes] = reverse_of(exit).size();
    const std::uint64_t open = nodes - std::min<std::uint64_t>(full_[exit.move.next].size(), nodes);
    work += nodes + open * (context_.tuning.bottom_up_work_per_node + kWorkPerEdge * edges / nodes);
  }
  // One hub in a small sample makes a level look far wider than it is, so a larger one must agree.
  constexpr std::size_t kLargeSample = 2048;
  const double break_even = work / (quota_.is_one_path() ? 1 : kWorkPerSharedStep);
  if (product_.estimate_work(frontier) <= break_even) return false;
  const std::uint64_t frontier_edges = product_.estimate_work(frontier, kLargeSample);
  if (frontier_edges <= break_even) return false;
  return std::all_of(exits_.begin(), exits_.end(), [&](const Exit& exit) {
    const Relation::Size size = reverse_of(exit).size();
    return reverse_of(exit).expect(frontier_edges > size.edges / kShareWorthBuilding ? size.sources
                                                                                     : 0);
  });
}

std::span<const NodeId> BottomUp::next_candidates() {
  for (; !exits_.empty(); exits_ = exits_.subspan(1), candidates_.reset()) {
    if (!candidates_) candidates_ = reverse_of(exits_.front()).sources();
    if (const std::span<const NodeId> batch = candidates_->next(); !batch.empty()) return batch;
  }
  return {};
}

}  // namespace pathfinder::pathmodes
