#include "pathmodes/restricted/used.hpp"

#include <algorithm>

#include "support/check.hpp"

namespace pathfinder::pathmodes {

Used::Used(Restrictor restrictor, SearchContext& context)
    : restrictor_(restrictor),
      scanned_(context.tuning.scanned_steps),
      keys_(&context.budget),
      step_of_(&context.budget) {}

Used::Key Used::key_of(NodeId from, const Step& step) const noexcept {
  if (uses_nodes()) return {{.to = step.node}};
  return {
      step.inverse ? StepKey{step.node, step.label, from} : StepKey{from, step.label, step.node},
      step.edge()};
}

void Used::reset(NodeId start) {
  while (keys_.size() > scanned_) pop();
  keys_.clear();
  start_ = start;
}

void Used::push(NodeId from, const Step& step) {
  if (restrictor_ == Restrictor::kWalk) return;
  keys_.push_back(key_of(from, step));
  if (keys_.size() > scanned_) step_of_.emplace(keys_.back(), keys_.size() - 1);
}

void Used::pop() {
  PATHFINDER_DEBUG_CHECK(restrictor_ == Restrictor::kWalk || !keys_.empty());
  if (restrictor_ == Restrictor::kWalk) return;
  if (keys_.size() > scanned_) step_of_.erase(keys_.back());
  keys_.pop_back();
}

bool Used::blocks(NodeId from, const Step& step, std::size_t length) const {
  if (restrictor_ == Restrictor::kWalk) return false;
  if (uses_nodes() && step.node == start_) return true;
  const Key key = key_of(from, step);
  for (const Key& used : std::span(keys_).first(std::min(length, scanned_))) {
    if (used.triple.to == key.triple.to && used == key) return true;
  }
  if (length <= scanned_) return false;
  const auto found = step_of_.find(key);
  return found != step_of_.end() && found->second < length;
}

bool Used::obeys(const Path& path) {
  reset(path.start);
  std::span<const Step> steps = path.steps;
  if (restrictor_ == Restrictor::kSimple && !steps.empty() && path.end() == path.start) {
    steps = steps.first(steps.size() - 1);
  }
  NodeId from = path.start;
  for (const Step& step : steps) {
    if (blocks(from, step, keys_.size())) return false;
    push(from, step);
    from = step.node;
  }
  return true;
}

}  // namespace pathfinder::pathmodes
