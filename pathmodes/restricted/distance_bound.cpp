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

DistanceBound::Survey DistanceBound::open(Product& product, Product& opposite, NodeId start,
                                          NodeId target, double enough) {
  open(product, opposite);
  ahead_->open(product, opposite, {start}, avoiding(0, start, target));
  guide_->open(opposite, product, {target}, avoiding(0, target, start));
  const double distance = ahead_->distance_to(guide_, enough);
  // The two balls have had the same work, so the wider one has met fewer edges on its way.
  const bool turn = guide_->radius() > ahead_->radius();
  if (turn) {
    std::swap(product_, opposite_);
    std::swap(guide_, ahead_);
  }
  target_ = turn ? start : target;
  return {distance, turn};
}

void DistanceBound::keep_up() {
  if (!target_) return;
  const std::uint64_t other_work = context_.work() - work_at_open_ - guide_->work();
  while (guide_->radius() != kInfinity && guide_->work_after_growing() < other_work) guide_->grow();
}

double DistanceBound::retest(Place place, std::size_t length, std::optional<NodeId> last,
                             double enough) {
  ahead_->open(*product_, *opposite_, place, avoiding(length, place.node, last));
  if (!target_) return ahead_->distance_to(nullptr, enough);
  behind_->open(*opposite_, *product_, {*target_}, avoiding(length, *target_, place.node));
  return ahead_->distance_to(behind_, enough);
}

Distances::Permit DistanceBound::avoiding(std::size_t length, NodeId origin,
                                          std::optional<NodeId> last) const {
  return [&used = used_, length, origin, last](NodeId from, const Step& step) {
    if (used.uses_nodes()) {
      // Neither end of the walk can be a node on its way.
      if (from == last && from != origin) return false;
      if (step.node == last) return true;
      if (step.node == origin) return false;
    }
    return !used.blocks(from, step, length);
  };
}

}  // namespace pathfinder::pathmodes
