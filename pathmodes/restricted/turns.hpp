#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "pathmodes/search_context.hpp"

namespace pathfinder::pathmodes {

/// Divides the work between a *lead* search, which is usually the quicker, and a *rival* that finds
/// the same paths in another way.
///
/// The rival gets one unit of work for each `share` units that the lead spends without finding
/// paths. So the two together cost at most `1 + 1 / share` times what the lead would alone, and
/// `1 + share` times what the rival would, plus a constant for each path.
class Turns {
 public:
  Turns(std::uint64_t share, SearchContext& context)
      : share_(static_cast<std::int64_t>(std::max<std::uint64_t>(share, 1))),
        turn_(static_cast<std::int64_t>(context.tuning.work_per_turn)),
        context_(context) {}

  /// Starts anew. If the rival overran its last turn, it still has to wait for that.
  void open() noexcept {
    fruitless_ = std::min<std::int64_t>(fruitless_, 0);
    least_room_.reset();
  }

  [[nodiscard]] bool is_rivals_turn() const noexcept { return fruitless_ > turn_; }

  /// Calls `search(until)` for the side whose turn it is. That should stop once the context's work
  /// reaches `until`, and return whether it found a new path, as this does.
  template <typename Search>
  bool take(Search&& search) {
    constexpr std::int64_t kPathsPerTurn = 64;  // a side that finds as many keeps the turn
    const bool is_rival = is_rivals_turn();
    const std::uint64_t before = context_.work();
    const bool found = search(before + 1 + (is_rival ? turn_ / share_ : turn_ - fruitless_));
    const std::int64_t work =
        static_cast<std::int64_t>(context_.work() - before) - (found ? turn_ / kPathsPerTurn : 0);
    fruitless_ += is_rival ? -work * share_ : work;
    return found;
  }

  /// Counts work that was spent in vain outside `take` as the lead's.
  void add_fruitless(std::uint64_t work) noexcept { fruitless_ += static_cast<std::int64_t>(work); }
  /// Lets the lead do this much more before the rival's next turn.
  void excuse(std::uint64_t work) noexcept { fruitless_ -= static_cast<std::int64_t>(work); }

  /// Ask before each of the rival's turns. Once a quarter of the memory that was free at its first
  /// has gone, this returns false and gives the turn to the lead.
  bool rival_has_room() noexcept {
    const std::size_t room = context_.budget.available();
    if (!least_room_) least_room_ = room - room / 4;
    if (room < *least_room_) fruitless_ = 0;
    return room >= *least_room_;
  }

 private:
  std::int64_t share_;
  std::int64_t turn_;
  SearchContext& context_;
  std::int64_t fruitless_ = 0;  ///< the lead's work that the rival has not yet had its part for
  std::optional<std::size_t> least_room_;
};

}  // namespace pathfinder::pathmodes
