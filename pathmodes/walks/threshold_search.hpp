#pragma once

#include <cstddef>
#include <memory_resource>
#include <optional>
#include <vector>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/walks/edge_sweep.hpp"
#include "pathmodes/walks/walk_search.hpp"

namespace pathfinder::pathmodes {

/// Breadth-first search for one shortest walk to each end, when each step must pass a Threshold
/// that the one before it sets: the search for time-respecting paths of the literature on temporal
/// graphs.
///
/// It is BreadthFirstSearch on the LineGraph, with all comparisons on integers. Each product state
/// has a *watermark*: its steps that rank this high or higher have been taken. A later walk to it
/// is wanted only if its floor is lower, and takes just the steps in between. So no step is taken
/// twice.
class ThresholdSearch final : public WalkSearch {
 public:
  /// Whether it can do the job of a BreadthFirstSearch with these arguments.
  static bool serves(const Product& product, const WalkRequest& request, const Tuning& tuning);

  ThresholdSearch(Product& product, const WalkRequest& request, SearchContext& context);

 private:
  /// A walk in the queue. It takes the steps that rank from `floor` up to, but not including,
  /// `ceiling`.
  struct Walk {
    NodeId node;
    Word floor;
    Word ceiling;
    State state;
    Index visit;

    [[nodiscard]] ProductState product_state() const noexcept { return {node, state}; }
  };

  /// A step that has been read from a row, while its watermark is fetched.
  struct Candidate {
    Step step;
    Word floor;
    State state;
    Index from;  ///< in `frontier_`
  };

  void start(NodeId start, std::optional<NodeId> target) override;
  bool advance() override;
  bool try_to_sweep();
  bool report_swept();
  void read_steps(Index from);
  void offer(const Candidate& candidate);

  Succession& succession_;
  const Succession::Threshold threshold_;
  ProductStateMap<Word> watermarks_;
  std::pmr::vector<Walk> frontier_;
  std::pmr::vector<Walk> next_level_;
  std::pmr::vector<Candidate> candidates_;
  std::size_t next_to_expand_ = 0;
  Index length_ = 0;  ///< of the walks in `next_level_`

  EdgeSweep sweep_;
  std::uint64_t work_at_start_ = 0;
  std::uint64_t work_before_sweep_ = 0;
  std::optional<std::size_t> next_swept_;  ///< the next of its results to report, once it has run
};

}  // namespace pathfinder::pathmodes
