#include "pathmodes/walks/cheapest_search.hpp"

namespace pathfinder::pathmodes {

CheapestSearch::CheapestSearch(Product& product, Product& opposite, const WalkRequest& request,
                               SearchContext& context)
    : WalkSearch(product, request, context),
      opposite_(opposite),
      queue_(context.budget),
      costs_(&context.budget),
      full_(context),
      admitted_(context),
      least_queued_(context),
      around_start_(context),
      around_target_(context) {}

void CheapestSearch::start(NodeId start, std::optional<NodeId> target) {
  queue_.clear();
  costs_.clear();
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
  is_full_once_queued_ = request_.quota.is_one_path() && !guided_ && product_.weighs_by_next_node();
  if (is_full_once_queued_) full_[Automaton::kInitial].insert(start);
  queue_.push({.node = start, .state = Automaton::kInitial, .from = kNone});
}

bool CheapestSearch::advance() {
  if (queue_.empty()) return false;
  const Candidate walk = queue_.pop();
  context_.spend(1);

  if (!is_full_once_queued_) {
    NodeSet& full = full_[walk.state];
    if (full.contains(walk.node)) return true;
    const std::uint64_t k = request_.quota.k;
    if (k == 1 || ++admitted_[walk.state].insert(walk.node).value == k) full.insert(walk.node);
  }
  const Index visit = dag_.add_visit({walk.node, walk.state});
  costs_.push_back(walk.cost);
  if (walk.from != kNone) dag_.add_link(walk.from, {walk.node, walk.label, walk.inverse}, visit);
  report(visit, walk.length, Count(1));
  if (visit % Product::kPrefetched == 0 && !queue_.ties().empty()) {
    product_.prefetch(queue_.ties(), branching_);
  }
  expand(walk, visit);
  return true;
}

void CheapestSearch::expand(const Candidate& walk, Index visit) {
  const Place place = walk.place();
  product_.for_each_run(place, branching_, [&](auto nodes, Label label, bool inverse, State state) {
    const NodeSet& full = full_[state];
    for (const NodeId node : nodes) {
      if (!full.contains(node)) offer(walk, visit, {node, label, inverse}, state);
    }
  });
}

void CheapestSearch::offer(const Candidate& walk, Index visit, const Step& step, State state) {
  const Place to{step.node, state};
  const double rest = guided_ ? around_target_.at_least(to) : 0;
  if (rest == kInfinity || walk.cost + rest > dearest_) return;
  const double cost = walk.cost + product_.weight(walk.node, step);
  if (cost == kInfinity || cost + rest > dearest_ || !is_worth_queueing(to, cost)) return;
  queue_.push(
      {cost + rest, cost, to.node, step.label, state, visit, walk.length + 1, step.inverse});
}

bool CheapestSearch::is_worth_queueing(Place place, double cost) {
  if (!request_.quota.is_one_path()) return true;
  if (is_full_once_queued_) return full_[place.state].insert(place.node).is_new;
  const auto [least, is_first] = least_queued_[place.state].insert(place.node, cost);
  if (!is_first && cost >= least) return false;
  least = cost;
  return true;
}

}  // namespace pathfinder::pathmodes
