#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "pathmodes/automaton/positions.hpp"
#include "pathmodes/search_context.hpp"

namespace pathfinder::pathmodes {

using State = std::uint32_t;

enum class Branching : std::uint8_t {
  /// An edge may lead to several states, but there are no more states than positions.
  kNondeterministic,
  /// An edge leads to one state for each mark, so each path is found once. There may be very many
  /// states.
  kDeterministic
};

/// Following an edge that passes `test` leads to `next`.
struct Move {
  EdgeTest test;
  State next = 0;
};

/// The automaton of an expression in one heading. A state is built when it is first reached.
///
/// A state is the set of positions that may come next, and it accepts if kBoundary is one of them.
/// The deterministic automaton is the subset construction of the nondeterministic one. The two
/// differ only in their moves, so one object serves as both.
class Automaton {
 public:
  static constexpr State kInitial = 0;
  static constexpr std::size_t kMaxStates = 250'000;

  /// Both references outlive this.
  Automaton(const Positions& positions, Heading heading, SearchContext& context);

  [[nodiscard]] bool accepts(State state) const noexcept { return accepting_[state] != 0; }
  [[nodiscard]] std::span<const Position> positions(State state) const noexcept {
    return *sets_[state];
  }

  /// The state that follows a step which matched `position`.
  State after(Position position);

  /// Throws InputError past kMaxStates.
  std::vector<Move> moves(State state, Branching branching);

  /// True only if these moves lead to no more than one. It builds a few states at most.
  [[nodiscard]] bool has_one_accepting_state(Branching branching);

 private:
  void add_moves(std::span<const Position> taken, bool inverse, std::vector<Move>& moves);
  State after_any(std::span<const Position> taken);

  const Positions& positions_;
  Heading heading_;
  SearchContext& context_;
  std::map<std::vector<Position>, State> states_;
  std::vector<const std::vector<Position>*> sets_;
  std::vector<std::uint8_t> accepting_;
  support::Reservation memory_;
};

}  // namespace pathfinder::pathmodes
