#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "pathmodes/product/distances.hpp"
#include "pathmodes/restricted/used.hpp"

namespace pathfinder::pathmodes {

/// Tells the enumerator how much weight must remain, by searching for walks. Every path is a walk,
/// so these are lower bounds, and what they prune is never an answer.
class DistanceBound {
 public:
  /// `used` is the enumerator's path. Both references outlive this.
  DistanceBound(const Used& used, SearchContext& context);

  /// Starts anew, for paths with any end.
  void open(Product& product, Product& opposite);

  struct Survey {
    double distance;  ///< the least weight of a path, at best
    bool turn;        ///< the graph branches less from the target, so enumerate from there
  };
  /// Starts anew, for paths between two nodes, by searching from both. If it says to turn, the two
  /// products and the two ends have changed roles. Gives up at a distance of `enough`.
  Survey open(Product& product, Product& opposite, NodeId start, NodeId target, double enough);

  /// A quick bound, which takes no notice of what the path has used.
  [[nodiscard]] double at_least(Place place) { return target_ ? guide_->at_least(place) : 0; }

  /// Improves `at_least`, as long as that has cost less than the enumeration has.
  void keep_up();

  /// A slow bound: the best walk from `place`, where the path is after `length` steps, that avoids
  /// what those steps have used. It may end at `last`, though. Gives up at `enough`.
  double retest(Place place, std::size_t length, std::optional<NodeId> last, double enough);

 private:
  [[nodiscard]] Distances::Permit avoiding(std::size_t length, NodeId origin,
                                           std::optional<NodeId> last) const;

  const Used& used_;
  SearchContext& context_;
  Product* product_ = nullptr;
  Product* opposite_ = nullptr;
  std::optional<NodeId> target_;
  std::array<Distances, 3> balls_;
  Distances* guide_ = &balls_[0];   ///< around the target, kept for the whole enumeration
  Distances* ahead_ = &balls_[1];   ///< for a retest, around the end of the path
  Distances* behind_ = &balls_[2];  ///< for a retest, around the target
  std::uint64_t work_at_open_ = 0;
};

}  // namespace pathfinder::pathmodes
