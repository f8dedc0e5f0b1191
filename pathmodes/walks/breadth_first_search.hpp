#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/walks/bidirectional_search.hpp"
#include "pathmodes/walks/bottom_up.hpp"
#include "pathmodes/walks/quotas.hpp"
#include "pathmodes/walks/walk_search.hpp"
#include "pathmodes/walks/wide_level.hpp"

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

  void begin_stage();
  bool next_stage();
  bool begin_level();
  void expand_some();
  bool expand(Index from, std::size_t most);
  void expand_in_line_graph(Index from);
  void admit(Index from, NodeId from_node, const Step& step, State state);
  Index enter(Index from, const Step& step, ProductState to);
  void note_cost(Index from, NodeId from_node, const Step& step, Index to);
  [[nodiscard]] bool is_past_max_cost() const;
  void report_some();

  // In breadth_first_shortcuts.cpp.
  void choose_expansion();
  bool expand_by_shortcut();
  void find_parents(std::span<const NodeId> nodes);
  void admit_all(const WideLevel::Piece& piece);
  void look_for_distinct_ends();
  void report_merged();

  // The DAG's list of visits is also the queue. These are indexes into it: the frontier runs from
  // `frontier_begin_` up to `next_level_begin_`, and the next level from there to the end.
  Index frontier_begin_ = 0;
  Index next_level_begin_ = 0;
  Index next_to_expand_ = 0;
  Index next_to_report_ = 0;
  Index length_ = 0;  ///< of the walks to the next level
  NodeId start_ = 0;

  Quotas quotas_;
  ProductStateMap<Nothing>& full_;
  bool has_open_visits_ = false;          ///< unreported visits may still get more walks
  std::pmr::vector<double> least_costs_;  ///< by visit, if there is a `max_cost`

  // The shortcuts.
  BidirectionalSearch bidirectional_;
  std::size_t steps_before_report_ = 0;
  bool is_bidirectional_ = false;
  std::uint64_t stage_quota_ = 0;  ///< the k of this stage; see `next_stage`
  Index first_new_length_ = 0;     ///< shorter walks were given by earlier stages
  BottomUp bottom_up_;
  bool is_bottom_up_ = false;
  std::optional<WideLevel> wide_level_;  ///< made on first use
  bool is_wide_ = false;
  std::uint64_t visits_expanded_ = 0;            ///< by all searches so far
  std::optional<bool> has_one_accepting_state_;  ///< empty until that is worth asking
  bool ends_are_distinct_ = false;
};

// Takes a step into a product state that is not full, and returns its visit. In a wide level, that
// may be kNone.
inline Index BreadthFirstSearch::enter(Index from, const Step& step, ProductState to) {
  const bool is_shared = !request_.quota.is_one_path();
  if (!is_shared) full_[to.state].insert(to.node);
  if (is_shared && quotas_.postpone(from, step, to.state)) return kNone;
  const Index visit = is_shared ? quotas_.add(to, quotas_.frontier_walks()[from - frontier_begin_])
                                : dag_.add_visit(to);
  dag_.add_link(from, step, visit);
  return visit;
}

}  // namespace pathfinder::pathmodes
