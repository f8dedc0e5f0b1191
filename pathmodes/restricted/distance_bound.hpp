#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "pathmodes/product/distances.hpp"
#include "pathmodes/restricted/used.hpp"
#include "pathmodes/restricted/work_meter.hpp"

namespace pathfinder::pathmodes {

/// Gives the enumerator a lower bound on the weight that a path still needs to become an answer.
///
/// The bound is the weight of the best *walk*, which is quick to find. Every path is a walk, so
/// pruning by it never loses an answer.
class DistanceBound {
 public:
  /// `used` is the enumerator's path, and `meter` has its work. All references outlive this.
  DistanceBound(const Used& used, const WorkMeter& meter, SearchContext& context);

  /// Starts anew, for paths with any end.
  void open(Product& product, Product& opposite);

  struct Estimate {
    double distance;  ///< a lower bound on the weight of a path
    bool reverse;     ///< the graph branches less at the target, so enumerate from there
  };
  /// Starts anew, for paths between two nodes, with a bidirectional search that stops at a distance
  /// of `enough`. If the result says `reverse`, later calls take the start and the target, and the
  /// two products, to be swapped.
  Estimate open(Product& product, Product& opposite, NodeId start, NodeId target, double enough);

  /// Starts anew, for paths from `start` to `target`, and returns a lower bound on their weight.
  /// This searches nothing, but the ball around the target is kept for the next such call.
  double open_and_keep(Product& product, Product& opposite, NodeId start, NodeId target);

  /// A quick bound, which ignores what the path has used.
  [[nodiscard]] double at_least(ProductState product_state) {
    return target_ ? guide_->at_least(product_state) : 0;
  }

  /// Makes `at_least` tighter, spending no more work in all than the enumeration has.
  void grow_target_ball();

  /// A slower, tighter bound. The path is at `product_state` after its first `length` steps; this
  /// is the weight of the best walk from there that avoids what those steps used, and that may
  /// follow `last`, their Memory under a Succession. The walk may end
  /// at `final_node` even if that is used. Stops early at `enough`.
  double at_least_avoiding_path(ProductState product_state, Memory last, std::size_t length,
                                std::optional<NodeId> final_node, double enough);
  /// What that has cost on average; 0 before its first call.
  [[nodiscard]] std::uint64_t work_per_test() const noexcept {
    return tests_ == 0 ? 0 : work_of_tests_ / tests_;
  }

 private:
  /// What `kept_ball_` is good for.
  struct Kept {
    const Product* product = nullptr;
    NodeId target = 0;
    bool avoids_target = false;

    friend bool operator==(const Kept&, const Kept&) = default;
  };

  double search_avoiding_path(ProductState product_state, Memory last, std::size_t length,
                              std::optional<NodeId> final_node, double enough);
  [[nodiscard]] Distances::StepFilter avoiding(std::size_t length, NodeId origin,
                                               std::optional<NodeId> final_node) const;

  const Used& used_;
  const WorkMeter& meter_;
  SearchContext& context_;
  Product* product_ = nullptr;
  Product* opposite_ = nullptr;
  std::optional<NodeId> target_;
  std::array<Distances, 3> balls_;
  Distances* target_ball_ = &balls_[0];  ///< kept for the whole enumeration
  // These two are opened anew by each `at_least_avoiding_path`.
  Distances* forward_ball_ = &balls_[1];   ///< around the end of the path
  Distances* backward_ball_ = &balls_[2];  ///< around the target
  Distances kept_ball_;
  Kept kept_;
  Distances* guide_ = nullptr;  ///< `target_ball_` or `kept_ball_`

  std::uint64_t work_at_open_ = 0;       ///< as if all enumerations with this guide were one
  std::uint64_t work_of_kept_ball_ = 0;  ///< and of the enumerations that it has guided
  std::uint64_t tests_ = 0;
  std::uint64_t work_of_tests_ = 0;
};

}  // namespace pathfinder::pathmodes
