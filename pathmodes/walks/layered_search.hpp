#pragma once

#include <cstdint>
#include <optional>

#include "pathmodes/walks/bidirectional_search.hpp"
#include "pathmodes/walks/bottom_up.hpp"
#include "pathmodes/walks/walk_search.hpp"

namespace pathfinder::pathmodes {

/// Breadth-first search of the product, for every selector that goes by length.
///
/// A selector's quota for each end is also all that any place needs: a walk that comes to a place
/// after k others, none longer, cannot be the start of one of the k best. So the rule of admission
/// is one: a place takes walks until it has had the quota, and is then full.
///
///     ANY, ANY SHORTEST      1 path      one visit, one link: the textbook search
///     ALL SHORTEST           1 length    one visit, with every link from the level before
///     ANY k, SHORTEST k      k paths     visits at several levels, until k walks have come
///     SHORTEST k GROUPS      k lengths   visits at k levels
class LayeredSearch final : public WalkSearch {
 public:
  /// All references but `request` outlive this.
  LayeredSearch(Product& product, Product& opposite, const WalkRequest& request,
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
  void admit(Index from, NodeId from_node, const Step& step, State state);
  Index admit_shared(Place place, const Count& walks);
  void close_visits();
  void report_some();

  // The frontier is the visits from `frontier_` to `newest_`. Those after it are the next level.
  Index frontier_ = 0;
  Index newest_ = 0;
  Index expanded_ = 0;
  Index reported_ = 0;
  Index length_ = 0;  ///< of the walks to the next level

  PlaceMap<Nothing> full_;

  // Not needed under a quota of one path.
  PlaceMap<Index> last_visit_;
  std::pmr::vector<std::uint64_t> spent_;   ///< for each visit, how much of its place's quota
  std::pmr::vector<Count> frontier_walks_;  ///< for each visit of the level, how many reach it
  std::pmr::vector<Count> newest_walks_;
  std::size_t big_bytes_ = 0;  ///< of the counts in `newest_walks_` that are past 64 bits
  support::Reservation big_counts_;

  // The two shortcuts.
  BidirectionalSearch meeting_;
  bool meets_ = false;
  std::uint64_t stage_ = 0;     ///< how much of the quota the meeting is to fill
  Index first_new_length_ = 0;  ///< shorter walks were given by earlier stages
  BottomUp bottom_up_;
  bool has_open_visits_ = false;  ///< more walks may come into those not yet reported
  bool is_bottom_up_ = false;
};

}  // namespace pathfinder::pathmodes
