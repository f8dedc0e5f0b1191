#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/count.hpp"
#include "pathmodes/product/node_map.hpp"
#include "pathmodes/walks/walk_dag.hpp"
#include "pathmodes/walks/walk_search.hpp"

namespace pathfinder::pathmodes {

/// What a breadth-first search knows of each product state: how many walks reach it in the two
/// levels in hand, and how much of its quota it has had.
///
/// Under a quota of one path, the first walk fills it, and only `full` is needed.
class Quotas {
 public:
  /// All references outlive this. It adds the visits to `dag`.
  Quotas(WalkDag& dag, const WalkRequest& request, SearchContext& context);

  /// Starts anew, with an empty DAG.
  void clear();
  /// The visits so far are the frontier or older, and later ones are of the next level.
  void begin_level();
  /// Says that in this level, the walks to one product state will come with no others between.
  void expect_walks_together() noexcept { walks_come_together_ = true; }

  /// Says that in this level, under a quota of one length, every step is offered to `postpone`.
  void allow_postponing() noexcept { is_postponing_ = true; }

  /// The product states that take no more walks.
  [[nodiscard]] ProductStateMap<Nothing>& full() noexcept { return full_; }

  /// Adds `walks` to the visit of this product state in the next level, which it creates if need
  /// be. Needs one that is not full.
  Index add(ProductState product_state, const Count& walks) {
    const Index visit = visit_of(product_state);
    Count& all = next_level_walks_[visit - next_level_begin_];
    all += walks;
    if (quota_.counts_paths() && all.saturated() >= quota_.k - used_[visit]) {
      all = Count(quota_.k - used_[visit]);
      full_[product_state.state].insert(product_state.node);
    }
    return visit;
  }
  /// A shortcut for graphs that are nearly trees, where few steps of a level lead to a visit that
  /// another has made. A bit tells those, and they wait for `close`, so that the other visits need
  /// not be entered in a table. Returns true if it has taken the step, and will add its link.
  bool postpone(Index from, const Step& step, State state) {
    if (!is_postponing_ || entered_[state].insert(step.node).is_new) return false;
    add_postponed({step, from, state});
    return true;
  }
  /// Starts to load what `add` will change, so that the cache misses of many steps overlap.
  template <typename Items, typename NodeOf>
  void prefetch(const Items& items, NodeOf node_of, State state);

  /// Charges the visits from `first` on, which will get no more walks, to their quotas.
  void close(Index first);

  /// By visit, from the first of the frontier.
  [[nodiscard]] std::span<const Count> frontier_walks() const noexcept { return frontier_walks_; }
  /// Needs a visit of the next level.
  [[nodiscard]] const Count& walks_into(Index visit) const noexcept {
    return next_level_walks_[visit - next_level_begin_];
  }

 private:
  struct Postponed {
    Step step;
    Index from;
    State state;
  };

  [[gnu::noinline]] void add_postponed(const Postponed& step);
  [[gnu::noinline]] void take_postponed(bool lists_all_visits);
  Index visit_of(ProductState product_state) {
    if (is_postponing_) return add_visit(product_state);
    if (walks_come_together_ && quota_.k == 1) {
      const Index last = dag_.size() - 1;
      const bool is_last = last >= next_level_begin_ && dag_.visit(last).node == product_state.node;
      return is_last ? last : add_visit(product_state);
    }
    const auto [visit, is_first] = last_visit_[product_state.state].insert(product_state.node);
    if (!is_first && visit >= next_level_begin_) return visit;
    if (quota_.k > 1) used_.push_back(is_first ? 0 : used_[visit]);
    return visit = add_visit(product_state);
  }
  Index add_visit(ProductState product_state) {
    next_level_walks_.emplace_back();
    return dag_.add_visit(product_state);
  }

  WalkDag& dag_;
  const Quota quota_;
  const bool exact_counts_;
  SearchContext& context_;
  ProductStateMap<Nothing> full_;
  ProductStateMap<Index> last_visit_;
  std::pmr::vector<std::uint64_t> used_;  ///< by visit, if k > 1: its product state's total so far
  std::pmr::vector<Count> frontier_walks_;
  std::pmr::vector<Count> next_level_walks_;
  Index next_level_begin_ = 0;
  bool walks_come_together_ = false;
  bool is_postponing_ = false;
  ProductStateMap<Nothing> entered_;
  std::pmr::vector<Postponed> postponed_;
  std::size_t big_bytes_ = 0;  ///< of the counts in `next_level_walks_` that are past 64 bits
  support::Reservation big_counts_;
};

template <typename Items, typename NodeOf>
void Quotas::prefetch(const Items& items, NodeOf node_of, State state) {
  constexpr std::size_t kVisitsInCache = 16'384;
  if (next_level_walks_.size() <= kVisitsInCache || walks_come_together_ || is_postponing_) return;
  const NodeMap<Index>& last_visit = last_visit_[state];
  if (!last_visit.is_array()) return;
  for (const auto& item : items) {
    const Index visit =
        std::clamp(last_visit.guess(node_of(item)), next_level_begin_, dag_.size() - 1);
    __builtin_prefetch(&walks_into(visit));
    if (dag_.keeps_links()) __builtin_prefetch(&dag_.visit(visit));
  }
}

}  // namespace pathfinder::pathmodes
