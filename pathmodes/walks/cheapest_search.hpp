#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/product/distances.hpp"
#include "pathmodes/walks/radix_queue.hpp"
#include "pathmodes/walks/walk_search.hpp"

namespace pathfinder::pathmodes {

/// Dijkstra's search of the product, for ANY CHEAPEST and CHEAPEST k.
///
/// The rule of admission is the layered search's: a place takes the first k walks that come to it.
/// That is also why cycles of no cost end. With a target, a search from both ends first finds the
/// distances around it, and those lead the way, as in A*.
class CheapestSearch final : public WalkSearch {
 public:
  /// Needs weighted products and a quota of paths. Ignores `request.max_length`.
  CheapestSearch(Product& product, Product& opposite, const WalkRequest& request,
                 SearchContext& context);

 private:
  /// A walk that waits to be admitted: those into the visit `from`, and one more step.
  struct Candidate {
    double key;  ///< the cost, and at least what remains to the target
    double cost;
    NodeId node;
    Label label;
    State state;
    Index from;
    Index length;
    bool inverse;

    [[nodiscard]] Place place() const noexcept { return {node, state}; }
  };

  void start(NodeId start, std::optional<NodeId> target) override;
  bool advance() override;
  [[nodiscard]] double weight_of(const Arrival& arrival) const override {
    return costs_[arrival.visit];
  }
  void expand(const Candidate& walk, Index visit);
  void offer(const Candidate& walk, Index visit, const Step& step, State state);
  bool is_worth_queueing(Place place, double cost);

  Product& opposite_;
  RadixQueue<Candidate> queue_;
  std::pmr::vector<double> costs_;  ///< for each visit
  PlaceMap<Nothing> full_;
  PlaceMap<std::uint64_t> admitted_;  ///< with k > 1
  PlaceMap<double> least_queued_;     ///< with k = 1
  /// With k = 1, if all steps into a node cost the same, the first walk queued there is the best.
  bool is_full_once_queued_ = false;

  Distances around_start_;
  Distances around_target_;
  bool guided_ = false;
  double dearest_ = kInfinity;  ///< no walk that costs more is wanted
};

}  // namespace pathfinder::pathmodes
