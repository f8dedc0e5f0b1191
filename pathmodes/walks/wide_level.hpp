#pragma once

#include <atomic>
#include <cstddef>
#include <deque>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "pathmodes/walks/bottom_up.hpp"
#include "pathmodes/walks/row_scanner.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for a level of many nodes whose rows are in memory, if no rule looks at steps.
///
/// It cuts the level into *parts*, each of which a RowScanner reads at once, top-down or bottom-up.
/// In a *round*, the free cores scan some parts while the search stands still. The search then gets
/// their steps in the order of the parts, so it does the same with any number of threads.
class WideLevel {
 public:
  using Piece = RowScanner::Piece;

  /// All references outlive this. `full` has the product states that take no more walks.
  WideLevel(Product& product, const WalkDag& dag, ProductStateMap<Nothing>& full,
            const WalkRequest& request, SearchContext& context);

  /// Prepares to expand the visits from `first` to the last. Returns false if it cannot.
  bool open_top_down(Index first, Branching branching);
  /// The same, for the level that `bottom_up` has opened, whose visits are all in `state`.
  bool open_bottom_up(BottomUp& bottom_up, State state);

  /// Some more steps of the level, perhaps none. Empty once the level is done. Valid until the next
  /// call. A step may lead to a product state that has become full since it was found.
  std::optional<Piece> next();

 private:
  /// The pieces that one part gave.
  struct Part {
    const RowScanner* scanner = nullptr;
    std::size_t first = 0;
    std::size_t last = 0;
  };

  bool add_input(State from, const Transition& transition, Relation& edges);
  void begin(std::size_t items);
  bool list_candidates();
  void run_round();
  [[nodiscard]] std::vector<support::Cores::Lease> lease_cores() const;
  void scan_parts(RowScanner& scanner);

  Product& product_;
  const WalkDag& dag_;
  ProductStateMap<Nothing>& full_;
  const WalkRequest& request_;
  SearchContext& context_;

  std::vector<RowScanner::Input> inputs_;
  BottomUp* bottom_up_ = nullptr;  ///< null for a level that goes top-down
  std::size_t input_ = 0;          ///< the one that `bottom_up_` is at

  // What is scanned: top-down the visits from `first_visit_` on, and bottom-up `candidates_`.
  Index first_visit_ = 0;
  std::pmr::vector<NodeId> candidates_;
  std::size_t item_count_ = 0;
  std::size_t next_item_ = 0;

  std::deque<RowScanner> scanners_;  ///< by thread
  std::pmr::vector<Part> parts_;     ///< of this round
  std::atomic<std::size_t> claimed_parts_ = 0;
  std::size_t next_part_ = 0;
};

}  // namespace pathfinder::pathmodes
