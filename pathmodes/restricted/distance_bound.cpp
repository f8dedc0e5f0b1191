#include "pathmodes/restricted/distance_bound.hpp"

#include <utility>

namespace pathfinder::pathmodes {

DistanceBound::DistanceBound(const Used& used, const WorkMeter& meter, SearchContext& context)
    : used_(used),
      meter_(meter),
      context_(context),
      balls_{Distances(context), Distances(context), Distances(context)},
      kept_ball_(context) {}

void DistanceBound::open(Product& product, Product& opposite) {
  product_ = &product;
  opposite_ = &opposite;
  target_.reset();
  if (std::exchange(guide_, nullptr) == &kept_ball_)
    work_of_kept_ball_ = meter_.work() - work_at_open_;
  work_at_open_ = meter_.work();
}

DistanceBound::Estimate DistanceBound::open(Product& product, Product& opposite, NodeId start,
                                            NodeId target, double enough) {
  open(product, opposite);
  forward_ball_->open(product, opposite, {start}, avoiding(0, start, target));
  target_ball_->open(opposite, product, {target}, avoiding(0, target, start));
  const double distance = forward_ball_->distance_to(target_ball_, enough);
  // Both balls had about the same work, so the one with the larger radius is where the graph
  // branches less.
  const bool reverse = target_ball_->radius() > forward_ball_->radius();
  if (reverse) {
    std::swap(product_, opposite_);
    std::swap(target_ball_, forward_ball_);
  }
  target_ = reverse ? start : target;
  guide_ = target_ball_;
  return {distance, reverse};
}

double DistanceBound::open_and_keep(Product& product, Product& opposite, NodeId start,
                                    NodeId target) {
  open(product, opposite);
  const Kept wanted{&product, target, used_.uses_nodes() && start != target};
  if (std::exchange(kept_, wanted) == wanted) {
    ++context_.counters.kept_balls;
    work_at_open_ -= work_of_kept_ball_;
  } else {
    Distances::StepFilter filter;
    if (wanted.avoids_target)
      filter = [target](NodeId /*from*/, const Step& step) { return step.node != target; };
    kept_ball_.open(opposite, product, {target}, std::move(filter));
  }
  target_ = target;
  guide_ = &kept_ball_;
  return at_least({start});
}

void DistanceBound::grow_target_ball() {
  if (!target_) return;
  const std::uint64_t other_work = meter_.work() - work_at_open_ - guide_->work();
  while (guide_->radius() != kInfinity && guide_->work_after_growing() < other_work) guide_->grow();
}

double DistanceBound::at_least_avoiding_path(ProductState product_state, Memory last,
                                             std::size_t length, std::optional<NodeId> final_node,
                                             double enough) {
  const std::uint64_t before = meter_.work();
  const double weight = search_avoiding_path(product_state, last, length, final_node, enough);
  ++tests_;
  work_of_tests_ += meter_.work() - before;
  return weight;
}

double DistanceBound::search_avoiding_path(ProductState product_state, Memory last,
                                           std::size_t length, std::optional<NodeId> final_node,
                                           double enough) {
  if (product_->succession() != nullptr) {
    forward_ball_->open_after(last, *product_, product_state, target_,
                              avoiding(length, product_state.node, final_node));
    return forward_ball_->distance_to(nullptr, enough);
  }
  forward_ball_->open(*product_, *opposite_, product_state,
                      avoiding(length, product_state.node, final_node));
  if (!target_) return forward_ball_->distance_to(nullptr, enough);
  backward_ball_->open(*opposite_, *product_, {*target_},
                       avoiding(length, *target_, product_state.node));
  return forward_ball_->distance_to(backward_ball_, enough);
}

Distances::StepFilter DistanceBound::avoiding(std::size_t length, NodeId origin,
                                              std::optional<NodeId> final_node) const {
  return [&used = used_, length, origin, final_node](NodeId from, const Step& step) {
    if (used.uses_nodes()) {
      // The walk may not pass through either of its own ends.
      if (from == final_node && from != origin) return false;
      if (step.node == final_node) return true;
      if (step.node == origin) return false;
    }
    return !used.blocks(from, step, length);
  };
}

}  // namespace pathfinder::pathmodes
