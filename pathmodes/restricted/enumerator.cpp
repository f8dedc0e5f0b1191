#include "pathmodes/restricted/enumerator.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::pathmodes {
namespace {

// A double counts exactly up to here, and no path in memory is so long.
constexpr std::uint64_t kLongestPath = std::uint64_t{1} << 52;

}  // namespace

Enumerator::Enumerator(Product& product, Product& opposite, const Request& request,
                       SearchContext& context)
    : own_(product),
      opposite_(opposite),
      request_(request),
      context_(context),
      used_(request.restrictor, context),
      lookahead_(used_, context),
      rounds_(request.quota, product.weighted(), context),
      path_(context.budget),
      turned_path_(context.budget),
      frames_(&context.budget),
      options_(&context.budget) {}

void Enumerator::open(NodeId start, std::optional<NodeId> target) {
  ++context_.counters.enumerations;
  frames_.clear();
  options_.clear();
  path_.steps.clear();

  const bool stays = target == start && request_.restrictor == Restrictor::kAcyclic;
  longest_ = stays ? 0 : std::min(request_.lengths.max, kLongestPath);
  const auto longest = static_cast<double>(longest_);
  const double beyond = own_.weighted() ? kInfinity : longest + 1;
  // An acyclic path back to its start has no steps, and then no target needs to be named.
  double first = choose_ends(start, stays ? std::nullopt : target, beyond);
  if (request_.quota.is_everything() && !request_.short_first) first = std::max(first, longest);
  rounds_.open(first, beyond);
  patience_ = context_.tuning.patience;
  work_at_success_ = context_.work();
}

// Decides which end to search from. Returns a lower bound on the weight of a path.
double Enumerator::choose_ends(NodeId start, std::optional<NodeId> target, double beyond) {
  DistanceBound::Survey survey{static_cast<double>(request_.lengths.min), false};
  used_.reset(start);
  if (target) {
    survey = lookahead_.open(own_, opposite_, start, *target, beyond);
  } else {
    lookahead_.open(own_, opposite_);
  }
  turned_ = survey.turn;
  if (turned_) {
    std::swap(start, *target);
    used_.reset(start);
    ++context_.counters.turned_pairs;
  }
  product_ = turned_ ? &opposite_ : &own_;
  path_.start = start;
  target_ = target;
  last_ = used_.uses_nodes() ? target : std::nullopt;
  if (!target && request_.restrictor == Restrictor::kSimple) last_ = start;
  return survey.distance;
}

bool Enumerator::next() {
  while (!rounds_.is_over() && !context_.should_pause()) {
    if (frames_.empty()) {
      if (!begin_round()) return false;
    } else if (!descend()) {
      continue;
    }
    if (is_answer()) return true;
  }
  return false;
}

const Path& Enumerator::path() {
  if (!turned_) return path_;
  turned_path_.assign_reversed(path_);
  return turned_path_;
}

bool Enumerator::begin_round() {
  if (!rounds_.begin()) return false;
  frames_.push_back({{path_.start}, 0, 0, false});
  alive_ = 0;
  return true;
}

// One move of the search. Returns whether it made the path longer.
bool Enumerator::descend() {
  context_.spend(1);
  if (context_.work() - work_at_success_ > patience_) {
    backjump();
    if (frames_.empty()) return false;
  }
  if (!frames_.back().listed) list_options();
  if (options_.size() == frames_.back().first_option) {
    pop();
    return false;
  }
  const Option option = options_.back();
  options_.pop_back();
  return try_option(option);
}

void Enumerator::list_options() {
  PrefixEnd& top = frames_.back();
  top.listed = true;
  const std::size_t length = path_.steps.size();
  if (length == longest_ || (length != 0 && top.place.node == last_)) return;
  if (!rounds_.matters(top.weight + product_->least_weight())) return;
  lookahead_.keep_up();
  product_->for_each_step(top.place, Branching::kDeterministic, [&](const Step& step, Place to) {
    options_.push_back({step, to.state});
  });
  // They are taken from the back, and should be tried in the graph's order.
  std::reverse(options_.begin() + static_cast<std::ptrdiff_t>(top.first_option), options_.end());
}

bool Enumerator::try_option(const Option& option) {
  const PrefixEnd& top = frames_.back();
  const Step& step = option.step;
  const double rest = lookahead_.at_least({step.node, option.state});
  if (!rounds_.matters(top.weight + product_->least_weight() + rest)) return false;
  if (step.node != last_ && used_.blocks(top.place.node, step, path_.steps.size())) return false;
  const double weight = top.weight + product_->weight(top.place.node, step);
  if (!rounds_.matters(weight + rest)) return false;

  push(option, weight);
  if (rounds_.fits(weight + rest)) return true;
  // Under a selector each bound costs a round, so one that would be lowered is checked first.
  const bool checked = !request_.quota.is_everything();
  rounds_.put_off(std::max(weight + rest, checked ? retest(frames_.size() - 1) : 0));
  pop();
  return false;
}

void Enumerator::push(const Option& option, double weight) {
  used_.push(frames_.back().place.node, option.step);
  path_.steps.push_back(option.step);
  frames_.push_back({{option.step.node, option.state}, weight, options_.size(), false});
}

void Enumerator::pop() {
  options_.resize(frames_.back().first_option);
  frames_.pop_back();
  alive_ = std::min(alive_, frames_.size());
  if (frames_.empty()) return;
  path_.steps.pop_back();
  used_.pop();
}

bool Enumerator::is_answer() {
  const PrefixEnd& top = frames_.back();
  if (!product_->accepts(top.place.state) || (target_ && top.place.node != *target_)) return false;
  alive_ = frames_.size();
  work_at_success_ = context_.work();
  return rounds_.take(top.weight);
}

// A lower bound on the weight of any answer that begins with the path up to a frame.
double Enumerator::retest(std::size_t frame) {
  const double weight = frames_[frame].weight;
  const double enough = rounds_.next_bound() - weight;
  return weight + lookahead_.retest(frames_[frame].place, frame, last_, enough);
}

// Whatever follows a dead frame is dead, so the first one is found by bisection.
void Enumerator::backjump() {
  const std::uint64_t work_before = context_.work();
  std::size_t dead = frames_.size();
  double put_off = kInfinity;
  // The top is tested first: if it is alive, all are.
  for (std::size_t frame = dead - 1; alive_ < dead; frame = (alive_ + dead) / 2) {
    const double weight = retest(frame);
    if (rounds_.fits(weight)) {
      alive_ = frame + 1;
    } else {
      dead = frame;
      put_off = weight;
    }
  }
  if (dead < frames_.size()) ++context_.counters.backjumps;
  rounds_.put_off(put_off);
  while (frames_.size() > dead) pop();

  // Waiting as long as the tests took keeps them to half of the work at most.
  patience_ = std::max(context_.tuning.patience, context_.work() - work_before);
  work_at_success_ = context_.work();
}

}  // namespace pathfinder::pathmodes
