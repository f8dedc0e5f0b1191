#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/product/distances.hpp"
#include "pathmodes/walks/radix_queue.hpp"
#include "pathmodes/walks/walk_search.hpp"

namespace pathfinder::pathmodes {

/// Dijkstra's algorithm on the product, for ANY CHEAPEST and CHEAPEST k.
///
/// As in BreadthFirstSearch, a product state admits the first k walks that reach it and is then
/// full. So the search ends even if a cycle costs nothing. With a target, a bidirectional search
/// first finds the distances around the target, which then serve as the heuristic of A*.
class DijkstraSearch final : public WalkSearch {
 public:
  /// Needs weighted products and a quota of paths. Ignores `request.max_length`.
  DijkstraSearch(Product& product, Product& opposite, const WalkRequest& request,
                 SearchContext& context);

 private:
  /// An entry of the queue: the walk to the visit `from`, extended by one step.
  struct Candidate {
    double key;  ///< the cost plus a lower bound on the cost from here to the target
    double cost;
    NodeId node;
    Label label;
    const Word* record;
    State state;
    Index from;
    Index length : 31;
    Index inverse : 1;
    Mark mark;

    [[nodiscard]] ProductState product_state() const noexcept { return {node, state}; }
  };

  void start(NodeId start, std::optional<NodeId> target) override;
  bool advance() override;
  [[nodiscard]] double weight_of(const Arrival& arrival) const override {
    return costs_[arrival.visit];
  }
  void expand(const Candidate& walk, Index visit);
  void offer(const Candidate& walk, Index visit, const Step& step, State state);
  void expand_in_line_graph(const Candidate& walk, Index visit);
  bool admit(ProductState product_state);
  bool is_worth_queueing(ProductState product_state, double cost);

  Product& opposite_;
  RadixQueue<Candidate> queue_;
  std::pmr::vector<double> costs_;  ///< for each visit
  ProductStateMap<Nothing> full_;
  ProductStateMap<std::uint64_t> admitted_;  ///< with k > 1
  ProductStateMap<double> least_queued_;     ///< with k = 1
  /// With k = 1, if all steps into a node cost the same, the first walk queued there is the best.
  bool is_full_once_queued_ = false;

  Distances around_start_;
  Distances around_target_;
  bool guided_ = false;            ///< whether `around_target_` is in use
  double cost_limit_ = kInfinity;  ///< no walk that costs more is wanted
};

}  // namespace pathfinder::pathmodes
