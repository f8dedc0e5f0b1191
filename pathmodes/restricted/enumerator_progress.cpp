// How far an Enumerator has come, so that another search can leave out the paths it has given.

#include <algorithm>
#include <tuple>

#include "pathmodes/restricted/enumerator.hpp"

namespace pathfinder::pathmodes {
namespace {

auto identity_of(const Step& step) noexcept {
  return std::tuple(step.node, step.label, step.inverse, step.mark, step.edge());
}

NodeId node_before(const Path& path, std::size_t step) noexcept {
  return step == 0 ? path.start : path.steps[step - 1].node;
}

}  // namespace

// Nothing is remembered of the paths given, since the stack tells: a path of this round is still to
// come exactly if the step by which it leaves the current path is pending.
bool Enumerator::has_passed(const Found& found) {
  const double weight = own_weight_of(found);
  if (deepening_.is_of_earlier_round(weight)) return true;
  if (deepening_.is_of_later_round(weight)) return false;
  if (prefixes_.empty()) return true;

  const std::size_t length = found.path.steps.size();
  for (std::size_t depth = 0; depth < length; ++depth) {
    const bool is_turned = &found.product != product_;
    const std::size_t index = is_turned ? length - 1 - depth : depth;
    Step step = found.path.steps[index];
    if (is_turned) {
      step.node = node_before(found.path, index);
      step.inverse = !step.inverse;
    }
    if (depth == path_.steps.size() || identity_of(path_.steps[depth]) != identity_of(step))
      return prefixes_[depth].is_expanded && !is_pending(depth, step);
  }
  return true;
}

// Adds the costs in this search's order, so that the sum is rounded as it was or will be here.
double Enumerator::own_weight_of(const Found& found) const {
  const std::size_t length = found.path.steps.size();
  if (!product_->weighted()) return static_cast<double>(length);
  double weight = 0;
  for (std::size_t depth = 0; depth < length; ++depth) {
    const std::size_t index = &found.product == product_ ? depth : length - 1 - depth;
    weight += found.product.weight(node_before(found.path, index), found.path.steps[index]);
  }
  return weight;
}

// A hub has many pending steps, and may be asked about for each path. They can be tried in any
// order, so they are sorted.
bool Enumerator::is_pending(std::size_t depth, const Step& step) {
  Prefix& prefix = prefixes_[depth];
  const std::size_t last =
      depth + 1 < prefixes_.size() ? prefixes_[depth + 1].first_pending : pending_steps_.size();
  const auto pending = std::span(pending_steps_).first(last).subspan(prefix.first_pending);
  const auto identity = [](const PendingStep& each) { return identity_of(each.step); };
  if (!prefix.is_sorted) std::ranges::sort(pending, std::greater<>(), identity);
  prefix.is_sorted = true;
  return std::ranges::binary_search(pending, identity_of(step), std::greater<>(), identity);
}

}  // namespace pathfinder::pathmodes
