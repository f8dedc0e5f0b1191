#pragma once

#include <cstdint>

#include "pathmodes/count.hpp"
#include "pathmodes/mode.hpp"
#include "pathmodes/product/node_map.hpp"
#include "pathmodes/walks/walk_dag.hpp"
#include "support/check.hpp"

namespace pathfinder::pathmodes {

/// A visit in an accepting state: some matching walks of one length end there.
struct Arrival {
  Index visit = kNone;
  Index length = 0;
  Index next = kNone;  ///< the following arrival at the same end
};

/// A node at which matching walks end, and the walks selected for it.
struct End {
  NodeId node = 0;
  Count walks;
  std::uint64_t quota_used = 0;  ///< how many paths or lengths it has, at most k
  Index first = kNone;           ///< its arrivals form a linked list, best first
  Index last = kNone;
};

/// Applies the selector to each end. Walks reach one node in several automaton states and at
/// several lengths, but the caller wants them together. So an end is held back until its quota is
/// filled or the search is over.
class Arrivals {
 public:
  Arrivals(Quota quota, SearchContext& context);

  /// Starts anew. With `eager`, for a search with one end, that end is not held back: it is given
  /// again whenever more of its walks have come.
  void open(bool eager);

  /// Records that `walks` walks end at `visit`, and keeps as many as the quota of `node` has room
  /// for. Call it for better walks first. Under a quota of lengths, add all walks of one length
  /// before the next `pop`. Under a quota of one path, `walks` is 1 unless the ends are distinct.
  void add(NodeId node, Index visit, Index length, const Count& walks) {
    PATHFINDER_DEBUG_CHECK(popped_ == 0);
    if (!are_distinct_) {
      if (!quota_.is_one_path()) return add_to_end(node, visit, length, walks);
      if (!finished_.insert(node).is_new) return;
    }
    // These walks fill the quota, so the end is ready at once and is forgotten after its `pop`.
    const auto index = static_cast<Index>(ends_.size());
    const auto arrival = static_cast<Index>(arrivals_.size());
    arrivals_.emplace_back() = {visit, length, kNone};
    End& end = ends_.emplace_back();
    end.node = node;
    end.walks += walks;
    end.quota_used = 1;
    end.first = end.last = arrival;
    ready_.push_back(index);
  }

  /// Says that k is 1, and that until the next `open` no node will be added that was before. Then
  /// nothing needs to be remembered of an end.
  void expect_distinct() noexcept { are_distinct_ = true; }

  /// Says that no more walks will come.
  void release_all();

  /// An end whose walks are all known, or null. Valid until the next `pop`. Once this has returned
  /// an end, call it until it returns null before adding more.
  const End* pop() {
    if (popped_ < ready_.size()) return &ends_[ready_[popped_++]];
    forget_popped();
    return nullptr;
  }

  [[nodiscard]] const Arrival& operator[](Index index) const noexcept { return arrivals_[index]; }

 private:
  void add_to_end(NodeId node, Index visit, Index length, const Count& walks);
  void forget_popped();

  Quota quota_;
  bool eager_ = false;
  bool are_distinct_ = false;
  NodeSet finished_;
  NodeMap<Index> end_of_;
  std::pmr::vector<End> ends_;
  std::pmr::vector<Arrival> arrivals_;
  std::pmr::vector<Index> ready_;
  std::size_t popped_ = 0;
  support::Reservation big_counts_;
};

}  // namespace pathfinder::pathmodes
