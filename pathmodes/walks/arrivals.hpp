#pragma once

#include <cstdint>

#include "pathmodes/count.hpp"
#include "pathmodes/mode.hpp"
#include "pathmodes/product/node_map.hpp"
#include "pathmodes/walks/walk_dag.hpp"

namespace pathfinder::pathmodes {

/// A visit in an accepting state.
struct Arrival {
  Index visit = kNone;
  Index length = 0;
  Index next = kNone;  ///< the following arrival at the same end
};

/// A node at which matching walks end, and the walks selected for it.
struct End {
  NodeId node = 0;
  Count walks;
  std::uint64_t spent = 0;  ///< of the quota
  Index first = kNone;      ///< its arrivals, best first
  Index last = kNone;
};

/// Applies the selector. The walks to one node arrive in several states and at several lengths, but
/// must leave together, so an end is held back until its quota is spent or the search is over.
class Arrivals {
 public:
  Arrivals(Quota quota, SearchContext& context);

  /// Starts anew. With `eager`, for a search with one end, that end is not held back: it is given
  /// again whenever more of its walks have come.
  void open(bool eager);

  /// Takes the `walks` walks into a visit, as far as the node's quota has room. Better walks come
  /// first, and under a quota of lengths all of one length come before the next `pop`.
  void add(NodeId node, Index visit, Index length, const Count& walks) {
    if (!quota_.is_one_path()) return add_to_end(node, visit, length, walks);
    if (!finished_.insert(node).is_new) return;
    // Such an end is complete at once, so it needs no record that lasts.
    const auto index = static_cast<Index>(ends_.size());
    arrivals_.push_back({visit, length, kNone});
    ends_.push_back({node, Count(1), 1, index, index});
    ready_.push_back(index);
  }

  /// Says that no more walks will come.
  void release_all();

  /// An end whose walks are all known, or null. Valid until the next `pop`; add nothing unless the
  /// last one gave null.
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
  NodeSet finished_;
  NodeMap<Index> end_of_;
  std::pmr::vector<End> ends_;
  std::pmr::vector<Arrival> arrivals_;
  std::pmr::vector<Index> ready_;
  std::size_t popped_ = 0;
  support::Reservation big_counts_;
};

}  // namespace pathfinder::pathmodes
