#include "pathmodes/walks/cheapest_search.hpp"

#include <algorithm>
#include <functional>

namespace pathfinder::pathmodes {

CheapestSearch::CheapestSearch(Product& product, Product& opposite, const WalkRequest& request,
                               Context& context)
    : WalkSearch(product, request, context),
      opposite_(opposite),
      queue_(&context.budget),
      full_(context),
      admitted_(context),
      least_queued_(context),
      around_start_(context),
      around_target_(context) {}

void CheapestSearch::start(NodeId start, std::optional<NodeId> target) {
  queue_.clear();
  full_.clear();
  admitted_.clear();
  least_queued_.clear();
  dearest_ = kInfinity;
  guided_ = target && context_.tuning.shortcuts;
  if (guided_) {
    around_start_.open(product_, opposite_, {start});
    around_target_.open(opposite_, product_, {*target});
    const double least = around_start_.distance_to(&around_target_);
    if (least == kInfinity) return;
    if (request_.quota.is_one_path()) dearest_ = least * kRoundingSlack;
    ++context_.counters.meetings;
  }
  queue_.push_back({.node = start, .state = Automaton::kInitial, .from = kNone});
}

bool CheapestSearch::advance() {
  if (queue_.empty()) return false;
  std::pop_heap(queue_.begin(), queue_.end(), std::greater<>());
  const Candidate walk = queue_.back();
  queue_.pop_back();
  context_.spend(1);

  NodeSet& full = full_[walk.state];
  if (full.contains(walk.node)) return true;
  const std::uint64_t k = request_.quota.k;
  if (k == 1 || ++admitted_[walk.state].insert(walk.node).value == k) full.insert(walk.node);

  const Index visit = dag_.add_visit({walk.node, walk.state});
  if (walk.from != kNone) dag_.add_link(walk.from, {walk.node, walk.label, walk.inverse}, visit);
  report(visit, walk.length, Count(1));
  expand(walk, visit);
  return true;
}

void CheapestSearch::expand(const Candidate& walk, Index visit) {
  product_.for_each_step({walk.node, walk.state}, branching_, [&](const Step& step, Place to) {
    if (full_[to.state].contains(to.node)) return;
    const double rest = guided_ ? around_target_.at_least(to) : 0;
    if (rest == kInfinity || walk.cost + rest > dearest_) return;
    const double cost = walk.cost + product_.weight(walk.node, step);
    if (cost == kInfinity || cost + rest > dearest_ || !is_worth_queueing(to, cost)) return;
    queue_.push_back(
        {cost + rest, cost, to.node, step.label, to.state, visit, walk.length + 1, step.inverse});
    std::push_heap(queue_.begin(), queue_.end(), std::greater<>());
  });
}

bool CheapestSearch::is_worth_queueing(Place place, double cost) {
  if (!request_.quota.is_one_path()) return true;
  const auto [least, is_first] = least_queued_[place.state].insert(place.node, cost);
  if (!is_first && cost >= least) return false;
  least = cost;
  return true;
}

}  // namespace pathfinder::pathmodes
