#include "pathmodes/restricted/distance_bound.hpp"

#include <utility>

namespace pathfinder::pathmodes {

DistanceBound::DistanceBound(const Used& used, SearchContext& context)
    : used_(used),
      context_(context),
      balls_{Distances(context), Distances(context), Distances(context)} {}

void DistanceBound::open(Product& product, Product& opposite) {
  product_ = &product;
  opposite_ = &opposite;
  target_.reset();
  work_at_open_ = context_.work();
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
  return {distance, reverse};
}

void DistanceBound::grow_target_ball() {
  if (!target_) return;
  const std::uint64_t other_work = context_.work() - work_at_open_ - target_ball_->work();
  while (target_ball_->radius() != kInfinity && target_ball_->work_after_growing() < other_work)
    target_ball_->grow();
}

double DistanceBound::at_least_avoiding_path(ProductState product_state, Memory last,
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
