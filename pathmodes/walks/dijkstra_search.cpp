#include "pathmodes/walks/dijkstra_search.hpp"

#include <algorithm>
#include <cmath>
#include "support/check.hpp"

namespace pathfinder::pathmodes {

DijkstraSearch::DijkstraSearch(Product& product, Product& opposite, const WalkRequest& request,
                               SearchContext& context)
    : WalkSearch(product, request, line_graph_of(product, request.quota, context), context),
      opposite_(opposite),
      queue_(context.budget),
      costs_(&context.budget),
      full_(context),
      admitted_(context),
      least_queued_(context),
      around_start_(context),
      around_target_(context) {
  PATHFINDER_CHECK(product.weighted() && opposite.weighted() && request.quota.counts_paths());
}

void DijkstraSearch::start(NodeId start, std::optional<NodeId> target) {
  queue_.clear();
  costs_.clear();
  full_.clear();
  admitted_.clear();
  least_queued_.clear();
  cost_limit_ = request_.max_cost * kRoundingSlack;
  guided_ = target && context_.tuning.shortcuts && !line_graph_;
  if (guided_) {
    around_start_.open(product_, opposite_, {start});
    around_target_.open(opposite_, product_, {*target});
    const double least =
        around_start_.distance_to(&around_target_, std::nextafter(cost_limit_, kInfinity));
    if (least == kInfinity || least > cost_limit_) return;
    if (request_.quota.is_one_path()) cost_limit_ = std::min(cost_limit_, least * kRoundingSlack);
    ++context_.counters.bidirectional_searches;
  }
  is_full_once_queued_ = request_.quota.is_one_path() && !guided_ && product_.weighs_by_next_node();
  if (is_full_once_queued_) full_[Automaton::kInitial].insert(start);
  queue_.push({.node = start, .state = Automaton::kInitial, .from = kNone});
}

bool DijkstraSearch::advance() {
  if (queue_.empty()) return false;
  const Candidate walk = queue_.pop();
  context_.spend(1);

  if (!is_full_once_queued_ && !admit(walk.product_state())) return true;

  const Index visit = dag_.add_visit({walk.node, walk.state});
  costs_.push_back(walk.cost);
  if (walk.from != kNone)
    dag_.add_link(walk.from, {walk.node, walk.label, walk.inverse != 0, walk.mark, walk.record},
                  visit);
  report(visit, walk.length, Count(1));
  if (visit % Product::kPrefetched == 0 && !queue_.ties().empty()) {
    prefetch(queue_.ties());
  }
  line_graph_ ? expand_in_line_graph(walk, visit) : expand(walk, visit);
  return true;
}

// Counts a walk against the quota of its product state. False if that was full.
inline bool DijkstraSearch::admit(ProductState product_state) {
  if (line_graph_ && line_graph_->uses_dominance()) return line_graph_->settle(product_state);
  const auto [node, state] = product_state;
  NodeSet& full = full_[state];
  if (full.contains(node)) return false;
  const std::uint64_t k = request_.quota.k;
  if (k == 1 || ++admitted_[state].insert(node).value == k) full.insert(node);
  return true;
}

void DijkstraSearch::expand_in_line_graph(const Candidate& walk, Index visit) {
  const auto take = [&](const Step& step, double weight, ProductState to) {
    const double cost = walk.cost + weight;
    if (cost > cost_limit_) return false;
    if (!line_graph_->uses_dominance() &&
        (full_[to.state].contains(to.node) || !is_worth_queueing(to, cost))) {
      return false;
    }
    queue_.push({cost, cost, to.node, step.label, step.record, to.state, visit, walk.length + 1U,
                 step.inverse, step.mark});
    return true;
  };
  line_graph_->for_each_step(walk.product_state(), branching_, take);
}

void DijkstraSearch::expand(const Candidate& walk, Index visit) {
  const ProductState product_state = walk.product_state();
  product_.for_each_run(product_state, branching_, [&](auto nodes, const Run& run) {
    const NodeSet& full = full_[run.next];
    for (const auto& node : nodes) {
      if (!full.contains(node)) offer(walk, visit, run.step(nodes, &node - nodes.data()), run.next);
    }
  });
}

void DijkstraSearch::offer(const Candidate& walk, Index visit, const Step& step, State state) {
  const ProductState to{step.node, state};
  const double rest = guided_ ? around_target_.at_least(to) : 0;
  if (rest == kInfinity || walk.cost + rest > cost_limit_) return;
  const double cost = walk.cost + product_.weight(walk.node, step);
  if (cost == kInfinity || cost + rest > cost_limit_ || !is_worth_queueing(to, cost)) return;
  queue_.push({cost + rest, cost, to.node, step.label, step.record, state, visit, walk.length + 1U,
               step.inverse, step.mark});
}

bool DijkstraSearch::is_worth_queueing(ProductState product_state, double cost) {
  if (!request_.quota.is_one_path()) return true;
  if (is_full_once_queued_) return full_[product_state.state].insert(product_state.node).is_new;
  const auto [least, is_first] =
      least_queued_[product_state.state].insert(product_state.node, cost);
  if (!is_first && cost >= least) return false;
  least = cost;
  return true;
}

}  // namespace pathfinder::pathmodes
