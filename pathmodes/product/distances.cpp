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
  distances_.clear();
  distances_[origin.state].insert(origin.node, 0);
  newest_.assign(1, {origin.node, origin.state, 0});
  frontier_ = newest_;
  work_ = 0;
  next_work_.reset();
}

void Distances::grow() {
  PATHFINDER_DEBUG_CHECK(radius() != kInfinity);
  const std::uint64_t before = context_.work();
  newest_.clear();
  if (own_->weighted()) {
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
  const double least = from.distance + own_->least_weight();
  own_->for_each_step(from.product_state(), Branching::kNondeterministic,
                      [&](const Step& step, ProductState to) {
                        NodeMap<double>& distances = distances_[to.state];
                        const double* known = distances.find(to.node);
                        const double before = known != nullptr ? *known : kInfinity;
                        if (before <= least || (filter_ && !filter_(from.node, step))) return;
                        const double distance = from.distance + own_->weight(from.node, step);
                        if (distance >= before) return;
                        distances.insert(to.node).value = distance;
                        newest_.push_back({to.node, to.state, distance});
                      });
}

std::uint64_t Distances::work_after_growing() {
  if (!next_work_) {
    const std::span<const Reached> frontier = frontier_;
    next_work_ = own_->estimate_work(own_->weighted() ? frontier.first(1) : frontier);
  }
  return work_ + *next_work_;
}

double Distances::best_of_newest(Distances* goal) {
  double best = kInfinity;
  for (const Reached& reached : newest_) {
    if (goal != nullptr) {
      best = std::min(best, reached.distance + goal->known(reached.product_state()));
    } else if (own_->accepts(reached.state)) {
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
    const double unseen = radius() + own_->least_weight() + (goal != nullptr ? goal->radius() : 0);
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
