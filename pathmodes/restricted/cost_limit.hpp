#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/product/distances.hpp"
#include "pathmodes/restricted/work_meter.hpp"

namespace pathfinder::pathmodes {

/// Tells the enumerator which prefixes are too dear to begin a wanted path, when it goes by length
/// and there is a limit on the cost.
class CostLimit {
 public:
  CostLimit(double most, const WorkMeter& meter, SearchContext& context)
      : most_(most * kRoundingSlack), meter_(meter), ball_(context) {}

  /// Starts anew, for paths in `product`. Both products outlive the enumeration.
  void open(Product& product, Product& opposite, std::optional<NodeId> target) {
    has_target_ = target.has_value();
    if (target) ball_.open_by_cost(opposite, product, {*target});
    work_at_open_ = meter_.work();
  }

  /// Whether a walk that has cost so much on its way to `product_state` may go on.
  [[nodiscard]] bool allows(ProductState product_state, double cost) {
    if (cost > most_ || !has_target_) return cost <= most_;
    // The DistanceBound's ball grows with all other work, this ball's included. With a share of one
    // half, each would keep the other growing.
    constexpr std::uint64_t kShareOfWork = 4;
    while (ball_.radius() <= most_ &&
           ball_.work_after_growing() * kShareOfWork < meter_.work() - work_at_open_) {
      ball_.grow();
    }
    return cost + ball_.at_least(product_state) <= most_;
  }

 private:
  double most_;
  const WorkMeter& meter_;
  Distances ball_;  ///< around the target
  bool has_target_ = false;
  std::uint64_t work_at_open_ = 0;
};

}  // namespace pathfinder::pathmodes
