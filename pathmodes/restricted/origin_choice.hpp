#pragma once

#include <cstdint>

#include "pathmodes/restricted/enumerator.hpp"

namespace pathfinder::pathmodes {

/// Learns how best to enumerate the paths from one start to each of many ends.
///
/// Origin::kCheaper pays for a bidirectional search at each end. Origin::kTarget pays once for the
/// distances from the start, and then little for each end, unless the graph branches widely there.
/// The way that has cost less for each end so far gets the ends, but the other is tried again
/// whenever its work has fallen far behind.
class OriginChoice {
 public:
  explicit OriginChoice(const Tuning& tuning) : share_(tuning.lead_share) {
    from_target_.work = tuning.work_per_turn;  // so that a few cheap ends never try it
  }

  /// For the next end. `first_work` is about what the steps back from it cost to read.
  Enumerator::Origin choose(std::uint64_t first_work) noexcept {
    const bool target_leads =
        from_target_.ends != 0 && from_target_.work_per_end() < from_cheaper_.work_per_end();
    is_from_target_ = target_leads ? from_cheaper_.work * share_ >= from_target_.work
                                   : from_target_.work * share_ <= from_cheaper_.work;
    // A hub is not worth the trial.
    if (from_cheaper_.ends != 0 && first_work > from_cheaper_.work_per_end())
      is_from_target_ = false;
    ++chosen().ends;
    return is_from_target_ ? Enumerator::Origin::kTarget : Enumerator::Origin::kCheaper;
  }

  /// Adds to what the last choice has cost.
  void charge(std::uint64_t work) noexcept { chosen().work += work; }

 private:
  struct Account {
    std::uint64_t ends = 0;
    std::uint64_t work = 0;

    [[nodiscard]] std::uint64_t work_per_end() const noexcept {
      return ends == 0 ? 0 : work / ends;
    }
  };

  Account& chosen() noexcept { return is_from_target_ ? from_target_ : from_cheaper_; }

  std::uint64_t share_;
  Account from_cheaper_;
  Account from_target_;
  bool is_from_target_ = false;
};

}  // namespace pathfinder::pathmodes
