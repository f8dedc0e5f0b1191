#include "pathmodes/automaton/positions.hpp"

#include <fmt/core.h>

#include <string_view>
#include <utility>

#include "pathmodes/automaton/sorted_set.hpp"
#include "support/error.hpp"

namespace pathfinder::pathmodes {
namespace {

[[noreturn]] void refuse(std::size_t limit, std::string_view what) {
  throw support::InputError(
      fmt::format("the path expression is too large: with its repeats written out, its automaton "
                  "is past the limit of {} {}; use smaller counts, or * or + in their place",
                  limit, what));
}

}  // namespace

Positions::Positions(Expression expression, support::MemoryBudget& budget)
    : expression_(std::move(expression)), memory_(budget) {
  const std::vector<Position> boundary{add_position(nullptr)};
  const Fragment whole = build(expression_);
  connect(boundary, whole.first);
  connect(whole.last, boundary);
  if (whole.matches_empty) connect(boundary, boundary);
  for (auto& heading : next_) {
    for (std::vector<Position>& next : heading) make_set(next);
  }
}

Positions::Fragment Positions::build(const Expression& expression) {
  count_transitions(1);  // so that repeats of an empty expression meet a limit too
  if (expression.kind == Expression::Kind::kSequence) return build_sequence(expression);
  if (expression.kind == Expression::Kind::kAlternative) return build_alternative(expression);
  if (expression.kind == Expression::Kind::kRepeat) return build_repeat(expression);
  const Position position = add_position(&expression.edge);
  return {{position}, {position}, false};
}

Positions::Fragment Positions::build_sequence(const Expression& sequence) {
  Fragment result{.matches_empty = true};
  for (const Expression& expression : sequence.parts) {
    const Fragment part = build(expression);
    connect(result.last, part.first);
    if (result.matches_empty) append(result.first, part.first);
    if (!part.matches_empty) result.last.clear();
    append(result.last, part.last);
    result.matches_empty = result.matches_empty && part.matches_empty;
  }
  return result;
}

Positions::Fragment Positions::build_alternative(const Expression& alternative) {
  Fragment result;
  for (const Expression& expression : alternative.parts) {
    const Fragment part = build(expression);
    append(result.first, part.first);
    append(result.last, part.last);
    result.matches_empty = result.matches_empty || part.matches_empty;
  }
  return result;
}

// A chain of copies of the body, each matching a word that is not empty. With no upper bound the
// last copy follows itself.
Positions::Fragment Positions::build_repeat(const Expression& repeat) {
  if (repeat.max == 0) return {.matches_empty = true};
  Fragment copy = build(repeat.parts.front());
  const std::uint64_t min = copy.matches_empty ? 0 : repeat.min;
  const std::uint64_t copies = repeat.max == kUnbounded ? min : repeat.max;
  Fragment result{.first = copy.first, .matches_empty = min == 0};
  for (std::uint64_t built = 1; built < copies; ++built) {
    if (built >= min) append(result.last, copy.last);
    Fragment next = build(repeat.parts.front());
    connect(copy.last, next.first);
    copy = std::move(next);
  }
  append(result.last, copy.last);
  if (repeat.max == kUnbounded) connect(copy.last, copy.first);
  return result;
}

Position Positions::add_position(const EdgeTest* test) {
  if (size() > kMaxPositions) refuse(kMaxPositions, "steps");
  memory_.grow(sizeof(void*) + 2 * sizeof(std::vector<Position>));
  tests_.push_back(test);
  for (auto& heading : next_) heading.emplace_back();
  return static_cast<Position>(size() - 1);
}

void Positions::connect(const std::vector<Position>& from, const std::vector<Position>& to) {
  if (to.empty()) return;
  count_transitions(from.size() * to.size());
  memory_.grow(2 * from.size() * to.size() * sizeof(Position));
  auto& [forward, backward] = next_;
  for (const Position position : from) append(forward[position], to);
  for (const Position position : to) append(backward[position], from);
}

void Positions::count_transitions(std::size_t more) {
  transitions_ += more;
  if (transitions_ > kMaxTransitions) refuse(kMaxTransitions, "transitions");
}

// Tests a sufficient condition: if `later` may follow `earlier`, then whatever may follow `later`
// may also follow `earlier`. Any one step can then be dropped, and so can any run of steps.
bool Positions::loops_can_be_cut() const {
  constexpr std::size_t kLargestTested = 256;  // the test is cubic
  if (size() > kLargestTested) return false;
  for (Position earlier = 0; earlier < size(); ++earlier) {
    const std::span<const Position> allowed = next(earlier, Heading::kForward);
    for (const Position later : allowed) {
      if (later == kBoundary) continue;
      std::span<const Position> needed = next(later, Heading::kForward);
      // Going from the start straight to the end would cut out the whole word.
      if (earlier == kBoundary && needed.front() == kBoundary) needed = needed.subspan(1);
      if (!std::includes(allowed.begin(), allowed.end(), needed.begin(), needed.end())) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace pathfinder::pathmodes
