#include "pathmodes/restricted/enumerator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/check.hpp"

namespace pathfinder::pathmodes {
namespace {

// Lengths are held in doubles, which are exact up to here. No path in memory can be this long.
constexpr std::uint64_t kMaxLength = std::uint64_t{1} << 52;

}  // namespace

Enumerator::Enumerator(Product& product, Product& opposite, const Request& request,
                       SearchContext& context)
    : own_(product),
      opposite_(opposite),
      request_(request),
      context_(context),
      meter_(context),
      used_(request.restrictor, context),
      distance_bound_(used_, meter_, context),
      deepening_(request.quota, product.weighted(), meter_, context),
      path_(context.budget),
      reversed_path_(context.budget),
      prefixes_(&context.budget),
      pending_steps_(&context.budget) {
  if (request.max_cost != kInfinity && !product.weighted())
    cost_limit_.emplace(request.max_cost, meter_, context);
}

void Enumerator::open(NodeId start, std::optional<NodeId> target, Origin origin) {
  PATHFINDER_CHECK(target || request_.quota.is_everything());
  const WorkMeter::Running running(meter_);
  prefixes_.clear();
  pending_steps_.clear();
  path_.steps.clear();
  steps_in_common_ = work_to_save_ = 0;
  saves_up_ = origin != Origin::kCheaper;

  const bool must_be_empty = target == start && request_.restrictor == Restrictor::kAcyclic;
  max_length_ = must_be_empty ? 0 : std::min(request_.lengths.max, kMaxLength);
  const auto longest = static_cast<double>(max_length_);
  const double limit =
      own_.weighted() ? std::nextafter(request_.max_cost * kRoundingSlack, kInfinity) : longest + 1;
  // The only acyclic path back to the start is the empty one. The length limit of 0 ensures that,
  // so the search needs no target.
  double first = choose_ends(start, must_be_empty ? std::nullopt : target, origin, limit);
  if (request_.quota.is_everything() && !request_.short_first) first = std::max(first, longest);
  deepening_.open(first, limit);
  // Where the distances are kept from one search to the next, most searches are over for less than
  // one test of their path would cost.
  constexpr std::uint64_t kTestsSaved = 4;
  const bool keeps_distances = target && origin != Origin::kCheaper;
  const std::uint64_t untested =
      keeps_distances ? kTestsSaved * distance_bound_.work_per_test() : 0;
  patience_ = std::max(context_.tuning.patience, untested);
  work_at_success_ = meter_.work();
  tests_begin_at_ = meter_.work() + (keeps_distances ? patience_ : 0);
}

// Decides which end to search from. Returns a lower bound on the weight of a path.
double Enumerator::choose_ends(NodeId start, std::optional<NodeId> target, Origin origin,
                               double limit) {
  DistanceBound::Estimate estimate{static_cast<double>(request_.lengths.min) * own_.least_weight(),
                                   target && origin == Origin::kTarget};
  used_.reset(start);
  if (!target) {
    distance_bound_.open(own_, opposite_);
  } else if (origin == Origin::kCheaper) {
    estimate = distance_bound_.open(own_, opposite_, start, *target, limit);
    if (estimate.reverse) ++context_.counters.reversed_pairs;
  } else {
    estimate.distance = estimate.reverse
                            ? distance_bound_.open_and_keep(opposite_, own_, *target, start)
                            : distance_bound_.open_and_keep(own_, opposite_, start, *target);
  }
  is_reversed_ = estimate.reverse;
  if (is_reversed_) {
    std::swap(start, *target);
    used_.reset(start);
  }
  product_ = is_reversed_ ? &opposite_ : &own_;
  if (cost_limit_) cost_limit_->open(*product_, is_reversed_ ? own_ : opposite_, target);
  path_.start = start;
  target_ = target;
  final_node_ = used_.uses_nodes() ? target : std::nullopt;
  if (!target && request_.restrictor == Restrictor::kSimple) final_node_ = start;
  return estimate.distance;
}

bool Enumerator::next(std::uint64_t until) {
  const WorkMeter::Running running(meter_);
  if (std::exchange(is_at_answer_, false)) steps_in_common_ = path_.steps.size();
  while (!deepening_.is_over() && !context_.should_pause() && context_.work() < until) {
    if (work_to_save_ != 0) {
      const std::uint64_t saved = std::min(work_to_save_, until - context_.work());
      work_to_save_ -= saved;
      context_.spend(saved);
      continue;
    }
    if (prefixes_.empty()) {
      if (!begin_round()) return false;
    } else if (!descend()) {
      continue;
    }
    is_at_answer_ = is_answer();
    if (is_at_answer_) return true;
  }
  return false;
}

const Path& Enumerator::path() {
  if (!is_reversed_) return path_;
  reversed_path_.assign_reversed(path_);
  return reversed_path_;
}

bool Enumerator::begin_round() {
  if (!deepening_.begin()) return false;
  prefixes_.push_back({{path_.start}, 0, 0, 0, false});
  live_prefixes_ = 0;
  return true;
}

// Tries the next pending step, or backtracks if there is none. Returns whether the path grew.
bool Enumerator::descend() {
  context_.spend(1);
  if (meter_.work() - work_at_success_ > patience_) {
    backjump();
    if (prefixes_.empty()) return false;
  }
  if (!prefixes_.back().is_expanded) {
    expand_top();
    if (work_to_save_ != 0) return false;
  }
  if (pending_steps_.size() == prefixes_.back().first_pending) {
    pop();
    return false;
  }
  const PendingStep pending = pending_steps_.back();
  pending_steps_.pop_back();
  return try_step(pending);
}

void Enumerator::expand_top() {
  Prefix& top = prefixes_.back();
  top.is_expanded = true;
  const std::size_t length = path_.steps.size();
  if (length == max_length_ || (length != 0 && top.product_state.node == final_node_)) return;
  if (!deepening_.is_worth_exploring(top.weight + product_->least_weight())) return;
  if (saves_up_ && must_save_up(top)) {
    top.is_expanded = false;
    return;
  }
  distance_bound_.grow_target_ball();
  if (Succession* const succession = product_->succession()) {
    add_steps_that_follow(*succession);
  } else {
    product_->for_each_step(top.product_state, Branching::kDeterministic,
                            [&](const Step& step, ProductState to) {
                              pending_steps_.push_back({step, to.state});
                            });
  }
  // The stack pops from the back, so reverse the steps to try them in the order of the graph.
  std::reverse(pending_steps_.begin() + static_cast<std::ptrdiff_t>(top.first_pending),
               pending_steps_.end());
}

// A row is read whole, and one of a hub would overrun the turn by far. Another search may well end
// before this one has saved up for it.
bool Enumerator::must_save_up(Prefix& prefix) {
  if (std::exchange(prefix.is_estimated, true)) return false;
  const std::uint64_t work =
      product_->estimate_work(std::span<const ProductState>(&prefix.product_state, 1));
  if (work > context_.tuning.work_per_turn) work_to_save_ = work;
  return work_to_save_ != 0;
}

void Enumerator::add_steps_that_follow(Succession& succession) {
  const Memory last = memory_after(path_.steps.size());
  const auto add_run = [&](auto nodes, const Run& run) {
    for (const Succession::Range range : succession.ranges(last, run.records, nodes.size())) {
      for (std::size_t i = range.first; i < range.last; ++i) {
        context_.spend(1);
        const Step step = run.step(nodes, i);
        if (range.is_exact || succession.follows(last, step))
          pending_steps_.push_back({step, run.next});
      }
    }
  };
  product_->for_each_whole_run(prefixes_.back().product_state, Branching::kDeterministic, add_run);
}

Memory Enumerator::memory_after(std::size_t length) const noexcept {
  const Succession* const succession = product_->succession();
  return succession != nullptr && length != 0 ? succession->memory_of(path_.steps[length - 1])
                                              : kNoMemory;
}

bool Enumerator::try_step(const PendingStep& pending) {
  const Prefix& top = prefixes_.back();
  const NodeId from = top.product_state.node;
  const Step& step = pending.step;
  // Cheap tests come first, since the step's own weight may take a query to find.
  const double rest = distance_bound_.at_least({step.node, pending.state});
  if (!deepening_.is_worth_exploring(top.weight + product_->least_weight() + rest)) return false;
  if (step.node != final_node_ && used_.blocks(from, step, path_.steps.size())) return false;
  const double weight = top.weight + product_->weight(from, step);
  if (!deepening_.is_worth_exploring(weight + rest)) return false;

  const double cost = cost_limit_ ? top.cost + product_->cost(from, step) : 0;
  if (cost_limit_ && !cost_limit_->allows({step.node, pending.state}, cost)) return false;

  push(pending, weight, cost);
  if (deepening_.is_within_bound(weight + rest)) return true;
  // The step is left to a later round. Under a selector each distinct bound costs a whole round, so
  // use the tighter bound, which avoids a round for a step that leads nowhere.
  const bool tests = !request_.quota.is_everything() && meter_.work() >= tests_begin_at_;
  deepening_.defer(std::max(weight + rest, tests ? least_weight_through(prefixes_.size() - 1) : 0));
  pop();
  return false;
}

void Enumerator::push(const PendingStep& pending, double weight, double cost) {
  used_.push(prefixes_.back().product_state.node, pending.step);
  path_.steps.push_back(pending.step);
  prefixes_.push_back(
      {{pending.step.node, pending.state}, weight, pending_steps_.size(), cost, false});
}

void Enumerator::pop() {
  pending_steps_.resize(prefixes_.back().first_pending);
  prefixes_.pop_back();
  live_prefixes_ = std::min(live_prefixes_, prefixes_.size());
  if (prefixes_.empty()) return;
  path_.steps.pop_back();
  steps_in_common_ = std::min(steps_in_common_, path_.steps.size());
  used_.pop();
}

bool Enumerator::is_answer() {
  const Prefix& top = prefixes_.back();
  const auto [node, state] = top.product_state;
  if (!product_->accepts(state) || (target_ && node != *target_)) return false;
  live_prefixes_ = prefixes_.size();
  work_at_success_ = meter_.work();
  return product_->allows(path_) && deepening_.accept(top.weight);
}

// A lower bound on the weight of any answer that begins with the first `depth` steps of the path.
double Enumerator::least_weight_through(std::size_t depth) {
  const double weight = prefixes_[depth].weight;
  const double enough = deepening_.next_bound() - weight;
  return weight + distance_bound_.at_least_avoiding_path(prefixes_[depth].product_state,
                                                         memory_after(depth), depth, final_node_,
                                                         enough);
}

// Pops the prefixes that are dead ends in this round. Every extension of a dead prefix is dead too,
// so binary search finds the shortest one.
void Enumerator::backjump() {
  const std::uint64_t work_before = context_.work();
  std::size_t dead = prefixes_.size();
  double deferred = kInfinity;
  // Test the whole path first: if it is live, so are all its prefixes.
  for (std::size_t depth = dead - 1; live_prefixes_ < dead; depth = (live_prefixes_ + dead) / 2) {
    const double weight = least_weight_through(depth);
    if (deepening_.is_within_bound(weight)) {
      live_prefixes_ = depth + 1;
    } else {
      dead = depth;
      deferred = weight;
    }
  }
  if (dead < prefixes_.size()) ++context_.counters.backjumps;
  deepening_.defer(deferred);
  while (prefixes_.size() > dead) pop();

  // Wait at least as long as these tests took, so that they are at most half of all the work.
  patience_ = std::max(context_.tuning.patience, context_.work() - work_before);
  work_at_success_ = meter_.work();
}

}  // namespace pathfinder::pathmodes
