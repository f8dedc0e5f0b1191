#include "pathmodes/walks/pair_search.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "support/check.hpp"
#include "support/error.hpp"

namespace pathfinder::pathmodes {

PairSearch::Ball::Ball(Product& own, SearchContext& context)
    : product(own),
      reached(context),
      visits(&context.budget),
      steps(&context.budget),
      level_ends(&context.budget),
      places(context) {}

void PairSearch::Ball::open(NodeId origin) {
  reached.clear();
  reached[Automaton::kInitial].insert(origin);
  visits.assign(1, {origin});
  steps.resize(1);
  level_ends.assign(1, 1);
  frontier_work.reset();
  is_kept = false;
  places.clear();
  credit = next_to_expand = placed = 0;
}

std::uint64_t PairSearch::Ball::work_to_grow() {
  if (!frontier_work) {
    // A small frontier is likely to be expanded next, and its degrees then come together.
    if (frontier().size() > 1 && frontier().size() <= Product::kPrefetched)
      product.prefetch(frontier(), Branching::kNondeterministic);
    frontier_work = product.estimate_work(frontier());
  }
  return *frontier_work;
}

// A new ball is met once, which is not worth a table.
PairSearch::Place PairSearch::Ball::place_of(ProductState product_state) {
  if (is_kept) {
    for (; placed < visits.size(); ++placed)
      places[visits[placed].state].insert(visits[placed].node, placed);
    return *places[product_state.state].find(product_state.node);
  }
  const auto is_it = [&](const Visit& visit) {
    return visit.node == product_state.node && visit.state == product_state.state;
  };
  return static_cast<Place>(std::ranges::find_if(visits, is_it) - visits.begin());
}

std::uint64_t PairSearch::Ball::distance_of(Place place) const noexcept {
  return std::ranges::upper_bound(level_ends, place) - level_ends.begin();
}

PairSearch::PairSearch(Product& forward, Product& backward, std::uint64_t max_length,
                       bool keeps_steps, SearchContext& context)
    : max_length_(max_length),
      keeps_steps_(keeps_steps),
      context_(context),
      forward_(forward, context),
      backward_(backward, context) {}

void PairSearch::open(NodeId first, NodeId last) {
  ++context_.counters.pair_searches;
  context_.spend(1);
  growing_ = nullptr;
  length_ = kUnbounded;
  is_given_ = false;
  // One ball is always new, so that its origin is all that must be sought in the other.
  const bool keeps_first = forward_.is_around(first) && !backward_.is_around(last);
  Ball& fresh = keeps_first ? backward_ : forward_;
  fresh.open(keeps_first ? last : first);
  if (keeps_first || backward_.is_around(last)) {
    other_than(fresh).is_kept = true;
  } else {
    backward_.open(last);
  }
  look_for_meetings(fresh, 0, Automaton::kInitial);
}

// A walk that is no longer than the two radii has a state in both balls, and so has been seen.
bool PairSearch::is_decided() const noexcept {
  const std::uint64_t radii = forward_.radius() + backward_.radius();
  return length_ <= radii + 1 || radii >= max_length_ || forward_.frontier().empty() ||
         backward_.frontier().empty();
}

bool PairSearch::next() {
  while (!is_decided()) {
    if (context_.should_pause()) return false;
    if (growing_ == nullptr) growing_ = &cheaper_ball();
    expand_some(*growing_);
  }
  return length_ != kUnbounded && length_ <= max_length_ && !std::exchange(is_given_, true);
}

PairSearch::Ball& PairSearch::cheaper_ball() {
  const bool is_forward_smaller = forward_.frontier().size() <= backward_.frontier().size();
  Ball& small = is_forward_smaller ? forward_ : backward_;
  Ball& large = other_than(small);
  // Each row is some work, so a much larger frontier need not be measured.
  const std::uint64_t work = small.work_to_grow() + large.credit;
  const bool is_small_cheaper =
      work <= large.frontier().size() * Product::kWorkPerRow + small.credit ||
      work <= large.work_to_grow() + small.credit;
  Ball& ball = is_small_cheaper ? small : large;
  ball.credit = 0;
  if (Ball& other = other_than(ball); other.is_kept) other.credit += ball.work_to_grow();
  return ball;
}

void PairSearch::expand_some(Ball& ball) {
  const std::span<const Visit> frontier = ball.frontier();
  if (frontier.size() > 1) ball.product.prefetch(frontier, Branching::kNondeterministic);
  for (std::size_t left = std::min(frontier.size(), Product::kPrefetched); left > 0; --left) {
    expand(ball, ball.next_to_expand);
    if (is_decided()) return;  // perhaps within the row, which a later search then reads again
    ++ball.next_to_expand;
  }
  if (!ball.frontier().empty()) return;
  ball.level_ends.push_back(static_cast<Place>(ball.visits.size()));
  ball.frontier_work.reset();
  growing_ = nullptr;
}

[[gnu::flatten]] void PairSearch::expand(Ball& ball, Place from) {
  const ProductState at = ball.visits[from].product_state();
  ball.product.for_each_run(at, Branching::kNondeterministic, [&](auto nodes, const Run& run) {
    if (is_decided()) return;
    if (ball.visits.size() + nodes.size() > std::numeric_limits<Place>::max()) {
      throw support::LimitError(support::LimitError::Resource::kMemory,
                                "a path search came to more than 2^32 states; bound its length");
    }
    const auto first = static_cast<Place>(ball.visits.size());
    NodeSet& reached = ball.reached[run.next];
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const NodeId node = nodes[i];
      if (reached.contains(node) || !ball.product.allows(at.node, run.step(nodes, i))) continue;
      reached.insert(node);
      ball.visits.push_back({node, run.next, from});
      if (keeps_steps_) ball.steps.push_back(run.step(nodes, i));
    }
    look_for_meetings(ball, first, run.next);
  });
}

// The visits from `first` on are new, and all in `state`.
[[gnu::noinline]] void PairSearch::look_for_meetings(Ball& ball, Place first, State state) {
  Ball& other = other_than(ball);
  for (const State completing : other.product.completing_states(ball.product, state)) {
    const NodeSet& reached = other.reached[completing];
    for (Place place = first; place < ball.visits.size(); ++place) {
      if (!reached.contains(ball.visits[place].node)) continue;
      const Place there = other.place_of({ball.visits[place].node, completing});
      const std::uint64_t length = ball.distance_of(place) + other.distance_of(there);
      if (length >= length_) continue;
      length_ = length;
      ball.meeting = place;
      other.meeting = there;
      if (place != 0 && is_decided()) return;
    }
  }
}

void PairSearch::read_walk(Path& walk) const {
  PATHFINDER_CHECK(keeps_steps_ && is_given_);
  walk.start = forward_.visits.front().node;
  walk.steps.clear();
  for (Place at = forward_.meeting; at != 0; at = forward_.visits[at].parent)
    walk.steps.push_back(forward_.steps[at]);
  std::reverse(walk.steps.begin(), walk.steps.end());
  for (Place at = backward_.meeting; at != 0; at = backward_.visits[at].parent) {
    Step& step = walk.steps.emplace_back(backward_.steps[at]);
    step.node = backward_.visits[backward_.visits[at].parent].node;
    step.inverse = !step.inverse;
  }
}

}  // namespace pathfinder::pathmodes
