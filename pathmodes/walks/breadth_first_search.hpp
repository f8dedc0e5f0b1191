#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/walks/bidirectional_search.hpp"
#include "pathmodes/walks/bottom_up.hpp"
#include "pathmodes/walks/walk_search.hpp"

namespace pathfinder::pathmodes {

/// Breadth-first search of the product, for every selector that goes by length.
///
/// The textbook search enters each vertex once. This one lets a product state admit walks until it
/// has had the selector's quota, and then calls it *full*. A later walk cannot begin one of the k
/// best answers, since the k walks before it are at most as long and can continue in the same way.
///
///     selector               quota       what a product state gets
///     ANY, ANY SHORTEST      1 path      one visit, one link: the textbook search
///     ALL SHORTEST           1 length    one visit, with every link from the level before
///     ANY k, SHORTEST k      k paths     visits at several levels, until k walks have come
///     SHORTEST k GROUPS      k lengths   visits at k levels
class BreadthFirstSearch final : public WalkSearch {
 public:
  /// All references but `request` outlive this.
  BreadthFirstSearch(Product& product, Product& opposite, const WalkRequest& request,
                     SearchContext& context);

 private:
  void start(NodeId start, std::optional<NodeId> target) override;
  bool advance() override;

  void begin_stage(NodeId start);
  bool next_stage();
  bool begin_level();
  void expand_some();
  template <typename Nodes>
  void prefetch_shared(Nodes nodes, State state);
  void expand(Index from);
  void expand_in_line_graph(Index from);
  void admit(Index from, NodeId from_node, const Step& step, State state);
  Index enter(Index from, const Step& step, ProductState to);
  void note_cost(Index from, NodeId from_node, const Step& step, Index to);
  [[nodiscard]] bool is_past_max_cost() const;
  Index admit_shared(ProductState product_state, const Count& walks);
  void close_visits();
  void report_some();

  // The DAG's list of visits is also the queue. These are indexes into it: the frontier runs from
  // `frontier_begin_` up to `next_level_begin_`, and the next level from there to the end.
  Index frontier_begin_ = 0;
  Index next_level_begin_ = 0;
  Index next_to_expand_ = 0;
  Index next_to_report_ = 0;
  Index length_ = 0;  ///< of the walks to the next level

  ProductStateMap<Nothing> full_;

  // Not needed under a quota of one path.
  ProductStateMap<Index> last_visit_;
  std::pmr::vector<std::uint64_t> quota_used_;  ///< by visit: its product state's total so far
  std::pmr::vector<Count> frontier_walks_;      ///< by visit of the level: how many walks reach it
  std::pmr::vector<Count> next_level_walks_;
  std::size_t big_bytes_ = 0;  ///< of the counts in `next_level_walks_` that are past 64 bits
  support::Reservation big_counts_;

  std::pmr::vector<double> least_costs_;  ///< by visit, if there is a `max_cost`

  // The two shortcuts.
  BidirectionalSearch bidirectional_;
  bool is_bidirectional_ = false;
  std::uint64_t stage_quota_ = 0;  ///< the k of this stage; see `next_stage`
  Index first_new_length_ = 0;     ///< shorter walks were given by earlier stages
  BottomUp bottom_up_;
  bool has_open_visits_ = false;  ///< unreported visits may still get more walks
  bool is_bottom_up_ = false;
};

}  // namespace pathfinder::pathmodes
