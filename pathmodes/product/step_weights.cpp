#include "pathmodes/product/step_weights.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "support/check.hpp"

namespace pathfinder::pathmodes {
namespace {

constexpr std::uint64_t mask_if(bool read) { return read ? ~std::uint64_t{0} : 0; }

}  // namespace

StepWeights::StepWeights(StepRule rule, SearchContext& context)
    : rule_(std::move(rule)),
      context_(context),
      mask_{mask_if(rule_.reads_from), mask_if(rule_.reads_label), mask_if(rule_.reads_to)},
      reads_several_(rule_.reads_from + rule_.reads_label + rule_.reads_to > 1),
      allowed_parts_(context),
      by_part_(context),
      by_step_(&context.budget) {
  PATHFINDER_CHECK(rule_.weigh != nullptr);
}

StepKey StepWeights::parts_read(const StepKey& step) const noexcept {
  return {step.from & mask_.from, step.label & mask_.label, step.to & mask_.to};
}

double StepWeights::of_several(const StepKey& step) {
  const auto known = by_step_.find(parts_read(step));
  if (known == by_step_.end()) return listed_ ? rule_.unlisted : ask(step);
  return known->second == StepRule::kAskAgain ? ask(step) : known->second;
}

double StepWeights::ask(const StepKey& step) {
  const StepKey parts = parts_read(step);
  const double weight = rule_.weigh(parts);
  PATHFINDER_DEBUG_CHECK(weight >= 0);
  // There can be an answer for every edge, so drop them when they grow too many. They can be
  // computed again, unless they came from `list`.
  constexpr std::size_t kMostRemembered = std::size_t{1} << 20;
  if (!listed_ && (by_step_.size() >= kMostRemembered || !has_room_for(by_step_.size()))) {
    by_step_.clear();
  }
  remember(parts, weight);
  if (asked_++ == rule_.list_cost && rule_.list && has_room_for(rule_.list_size)) list();
  return weight;
}

void StepWeights::remember(const StepKey& parts, double weight) {
  if (!reads_several_ && !rule_.has_costs && weight == 0) {
    allowed_parts_.insert(parts.from | parts.label | parts.to);
    return;
  }
  double& least = entry(parts);
  // After `list`, only a step marked kAskAgain comes here, and its weight replaces the mark.
  least = listed_ ? weight : std::min(least, weight);
}

double& StepWeights::entry(const StepKey& parts) {
  if (reads_several_) return by_step_.try_emplace(parts, kInfinity).first->second;
  return by_part_.insert(parts.from | parts.label | parts.to, kInfinity).value;
}

bool StepWeights::has_room_for(std::uint64_t steps) const noexcept {
  // A table that doubles holds its old and its new slots at once.
  const std::size_t bytes_per_step = reads_several_ ? 160 : 80;
  return steps <= context_.budget.available() / bytes_per_step;
}

void StepWeights::list() {
  // Steps come in any order, so each waits in a ring while its place in the table is fetched.
  std::array<std::pair<StepKey, double>, 32> ring;
  std::size_t count = 0;
  rule_.list([&](const StepKey& step, double weight) {
    auto& slot = ring[count % ring.size()];
    if (count++ >= ring.size()) remember(slot.first, slot.second);
    slot = {parts_read(step), weight};
    if (!reads_several_) by_part_.prefetch(slot.first.from | slot.first.label | slot.first.to);
  });
  for (const auto& [parts, weight] : std::span(ring).first(std::min(count, ring.size())))
    remember(parts, weight);
  listed_ = true;
  ++context_.counters.listed_rules;
}

}  // namespace pathfinder::pathmodes
