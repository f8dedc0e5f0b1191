#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "pathmodes/automaton/expression.hpp"
#include "support/check.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::pathmodes {

/// From the first end of a path to its last, or the other way.
enum class Heading : std::uint8_t { kForward, kBackward };

constexpr Heading opposite(Heading heading) noexcept {
  return heading == Heading::kForward ? Heading::kBackward : Heading::kForward;
}

/// An occurrence of an edge test in the expression, with repeats unrolled: `:a/:b{2}` has three.
using Position = std::uint32_t;
/// Stands before the first step of a word, and after its last.
inline constexpr Position kBoundary = 0;

/// Which position may follow which (Glushkov's construction). Read backwards, the same table
/// describes the reversed expression, so it serves both headings.
class Positions {
 public:
  static constexpr std::size_t kMaxPositions = 100'000;
  static constexpr std::size_t kMaxTransitions = 4'000'000;

  /// Throws InputError past either limit.
  Positions(Expression expression, support::MemoryBudget& budget);
  Positions(const Positions&) = delete;
  Positions& operator=(const Positions&) = delete;

  /// The number of positions, including kBoundary.
  [[nodiscard]] std::size_t size() const noexcept { return tests_.size(); }
  /// The test as a forward search meets it. Needs a position other than kBoundary.
  [[nodiscard]] const EdgeTest& test(Position position) const noexcept {
    PATHFINDER_DEBUG_CHECK(position != kBoundary);
    return *tests_[position];
  }
  /// The positions that may follow. Sorted, so kBoundary is first if it is there.
  [[nodiscard]] std::span<const Position> next(Position position, Heading heading) const noexcept {
    return next_[static_cast<std::size_t>(heading)][position];
  }

  /// True only if a matching word still matches after any part of it, other than the whole, is cut
  /// out, as with `:p+`, `(:p|^:q)*` and `:p*/:q*`. Cutting a loop out of a walk then gives a
  /// shorter match. So a shortest walk between two different nodes has no loop, and obeys every
  /// restrictor.
  [[nodiscard]] bool loops_can_be_cut() const;

 private:
  /// The positions at which the words of a part of the expression begin and end.
  struct Fragment {
    std::vector<Position> first;
    std::vector<Position> last;
    bool matches_empty = false;
  };

  Fragment build(const Expression& expression);
  Fragment build_sequence(const Expression& sequence);
  Fragment build_alternative(const Expression& alternative);
  Fragment build_repeat(const Expression& repeat);
  Position add_position(const EdgeTest* test);
  void connect(const std::vector<Position>& from, const std::vector<Position>& to);
  void count_transitions(std::size_t more);

  Expression expression_;
  std::vector<const EdgeTest*> tests_;
  std::array<std::vector<std::vector<Position>>, 2> next_;
  std::size_t transitions_ = 0;
  support::Reservation memory_;
};

}  // namespace pathfinder::pathmodes
