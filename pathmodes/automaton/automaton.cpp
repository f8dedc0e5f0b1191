#include "pathmodes/automaton/automaton.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "pathmodes/automaton/sorted_set.hpp"
#include "support/error.hpp"

namespace pathfinder::pathmodes {

Automaton::Automaton(const Positions& positions, Heading heading, SearchContext& context)
    : positions_(positions), heading_(heading), context_(context), memory_(context.budget) {
  after(kBoundary);
}

State Automaton::after(Position position) { return after_any({&position, 1}); }

State Automaton::after_any(std::span<const Position> taken) {
  constexpr std::size_t kBytesPerState = 96;
  std::vector<Position> next;
  for (const Position position : taken) append(next, positions_.next(position, heading_));
  context_.spend(next.size());
  if (taken.size() > 1) make_set(next);
  if (const auto known = states_.find(next); known != states_.end()) return known->second;

  if (sets_.size() == kMaxStates) {
    throw support::InputError(fmt::format(
        "the path expression is too large for this mode: its deterministic automaton is past the "
        "limit of {} states; simplify it, or use ANY WALK or ANY SHORTEST WALK",
        kMaxStates));
  }
  next.shrink_to_fit();
  memory_.grow(kBytesPerState + next.size() * sizeof(Position));
  const auto state = static_cast<State>(sets_.size());
  accepting_.push_back(next.front() == kBoundary);
  sets_.push_back(&states_.emplace(std::move(next), state).first->first);
  return state;
}

std::vector<Move> Automaton::moves(State state, Branching branching) {
  std::vector<Move> moves;
  for (const bool inverse : {false, true}) {
    const bool written_inverse = inverse != (heading_ == Heading::kBackward);
    std::map<Mark, std::vector<Position>> by_mark;
    for (const Position position : positions(state)) {
      if (position != kBoundary && positions_.test(position).inverse == written_inverse) {
        by_mark[positions_.test(position).mark].push_back(position);
      }
    }
    for (const auto& [mark, taken] : by_mark) {
      if (branching == Branching::kDeterministic) {
        add_moves(taken, inverse, moves);
      } else {
        for (const Position& position : taken) add_moves({&position, 1}, inverse, moves);
      }
    }
  }
  return moves;
}

bool Automaton::has_one_accepting_state(Branching branching) {
  constexpr std::size_t kMostStates = 32;
  for (State state = 0; state < sets_.size(); ++state) {
    if (sets_.size() > kMostStates) return false;
    moves(state, branching);
  }
  return std::count(accepting_.begin(), accepting_.end(), 1) <= 1;
}

// Adds the moves that match any of the positions `taken`: some for the labels that those name, and
// one for all other labels if a test is negated. No edge passes the tests of two of these moves.
void Automaton::add_moves(std::span<const Position> taken, bool inverse, std::vector<Move>& moves) {
  std::map<Label, std::vector<Position>> named;  // the positions that each label matches
  std::vector<Position> negated;
  for (const Position position : taken) {
    const EdgeTest& test = positions_.test(position);
    context_.spend(test.labels.size());
    if (test.negated) negated.push_back(position);
    for (const Label label : test.labels) {
      std::vector<Position>& passed = named[label];
      if (!test.negated) passed.push_back(position);
    }
  }

  std::map<State, std::vector<Label>> leading_to;
  const Mark mark = positions_.test(taken.front()).mark;
  EdgeTest others{.negated = true, .inverse = inverse, .mark = mark};
  for (auto& [label, passed] : named) {
    others.labels.push_back(label);
    for (const Position position : negated) {
      if (positions_.test(position).passes(label)) passed.push_back(position);
    }
    if (!passed.empty()) leading_to[after_any(passed)].push_back(label);
  }
  for (const auto& [next, labels] : leading_to) {
    if (labels.size() > context_.tuning.max_labels_read_separately) {
      moves.push_back({EdgeTest{labels, false, inverse, mark}, next});
    } else {
      for (const Label label : labels)
        moves.push_back({EdgeTest{{label}, false, inverse, mark}, next});
    }
  }
  if (negated.empty()) return;
  const State next = after_any(negated);
  moves.push_back({std::move(others), next});
}

}  // namespace pathfinder::pathmodes
