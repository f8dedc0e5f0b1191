#include "pathmodes/product/distances.hpp"

#include <utility>

#include "support/check.hpp"

namespace pathfinder::pathmodes {

Distances::Distances(SearchContext& context)
    : context_(context),
      distances_(context),
      frontier_(&context.budget),
      newest_(&context.budget) {}

void Distances::open(Product& own, Product& other, ProductState origin, StepFilter filter) {
  own_ = &own;
  other_ = &other;
  filter_ = std::move(filter);
  by_cost_ = own.weighted();
  line_graph_.reset();
  distances_.clear();
  distances_[origin.state].insert(origin.node, 0);
  newest_.assign(1, {origin.node, origin.state, 0});
  frontier_ = newest_;
  work_ = 0;
  next_work_.reset();
}

void Distances::open_by_cost(Product& own, Product& other, ProductState origin) {
  open(own, other, origin);
  by_cost_ = true;
}

void Distances::open_after(Memory last, Product& own, ProductState origin,
                           std::optional<NodeId> target, StepFilter filter) {
  open(own, own, {LineGraph::kFirstVertex, origin.state}, std::move(filter));
  line_graph_.emplace(own, Quota{}, false, context_).open(origin.node, last);
  target_ = target;
}

void Distances::grow() {
  PATHFINDER_DEBUG_CHECK(radius() != kInfinity);
  const std::uint64_t before = context_.work();
  newest_.clear();
  if (by_cost_) {
    grow_by_cost();
  } else {
    for (const Reached& from : frontier_) expand(from);
    frontier_ = newest_;
  }
  work_ += context_.work() - before;
  next_work_.reset();
}

void Distances::grow_by_cost() {
  std::pop_heap(frontier_.begin(), frontier_.end(), std::greater<>());
  const Reached nearest = frontier_.back();
  frontier_.pop_back();
  context_.spend(1);
  if (*distances_[nearest.state].find(nearest.node) < nearest.distance) return;
  expand(nearest);
  for (const Reached& reached : newest_) {
    frontier_.push_back(reached);
    std::push_heap(frontier_.begin(), frontier_.end(), std::greater<>());
  }
}

void Distances::expand(const Reached& from) {
  if (line_graph_) return expand_in_line_graph(from);
  const double least = from.distance + least_weight();
  own_->for_each_step(
      from.product_state(), Branching::kNondeterministic, [&](const Step& step, ProductState to) {
        const double* known = distances_[to.state].find(to.node);
        const double before = known != nullptr ? *known : kInfinity;
        if (before <= least || (filter_ && !filter_(from.node, step))) return;
        const double distance = from.distance + (by_cost_ ? own_->cost(from.node, step)
                                                          : own_->weight(from.node, step));
        if (distance < before) improve(to, distance);
      });
}

void Distances::expand_in_line_graph(const Reached& from) {
  const NodeId node = line_graph_->node_of(from.node);
  line_graph_->for_each_step(from.product_state(), Branching::kNondeterministic,
                             [&](const Step& step, double weight, ProductState to) {
                               if (!filter_(node, step)) return false;
                               const double* known = distances_[to.state].find(to.node);
                               if (known == nullptr || from.distance + weight < *known)
                                 improve(to, from.distance + weight);
                               return true;
                             });
}

void Distances::improve(ProductState product_state, double distance) {
  distances_[product_state.state].insert(product_state.node).value = distance;
  newest_.push_back({product_state.node, product_state.state, distance});
}

bool Distances::is_goal(const Reached& reached) const {
  return own_->accepts(reached.state) &&
         (!line_graph_ || !target_ || line_graph_->node_of(reached.node) == target_);
}

std::uint64_t Distances::work_after_growing(std::size_t sample) {
  if (!next_work_) {
    const std::span<const Reached> frontier = frontier_;
    next_work_ = own_->estimate_work(by_cost_ ? frontier.first(1) : frontier, sample);
  }
  return work_ + *next_work_;
}

double Distances::best_of_newest(Distances* goal) {
  double best = kInfinity;
  for (const Reached& reached : newest_) {
    if (goal != nullptr) {
      best = std::min(best, reached.distance + goal->known(reached.product_state()));
    } else if (is_goal(reached)) {
      best = std::min(best, reached.distance);
    }
  }
  return best;
}

double Distances::distance_to(Distances* goal, double enough) {
  PATHFINDER_CHECK(work_ == 0 && (goal == nullptr || goal->work_ == 0));
  const ProductState origin = newest_.front().product_state();
  double best = best_of_newest(goal);
  while (true) {
    // Any lighter walk has a step from one ball into the other, so `best` has already seen it.
    const double unseen = radius() + least_weight() + (goal != nullptr ? goal->radius() : 0);
    if (best <= unseen || unseen >= enough) return std::min(best, unseen);
    if (goal == nullptr || work_after_growing() <= goal->work_after_growing()) {
      grow();
      best = std::min(best, best_of_newest(goal));
    } else {
      goal->grow();
      // `completing_states` lists only states of the nondeterministic automaton. The origin may be
      // in a state of the deterministic one, so it is looked up separately.
      best = std::min({best, goal->best_of_newest(this), goal->known(origin)});
    }
  }
}

}  // namespace pathfinder::pathmodes
