#include "pathmodes/restricted/two_way_enumerator.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {

TwoWayEnumerator::TwoWayEnumerator(Product& product, Product& opposite,
                                   const Enumerator::Request& request, SearchContext& context)
    : product_(product),
      opposite_(opposite),
      request_(request),
      context_(context),
      lead_(product, opposite, request, context),
      turns_(context.tuning.lead_share, context) {}

void TwoWayEnumerator::open(NodeId start, std::optional<NodeId> target, Enumerator::Origin origin) {
  start_ = start;
  target_ = target;
  has_rival_ = target && context_.tuning.shortcuts;
  rival_is_open_ = false;
  giver_ = &lead_;
  paths_left_ = request_.quota.counts_paths() ? request_.quota.k : kUnbounded;
  turns_.open();
  lead_.open(start, target, origin);
}

// Each gives its paths best first, so the two together do: when one comes to a path, it has passed
// all better ones.
bool TwoWayEnumerator::next_in_turns(std::uint64_t until) {
  while (!is_over() && !context_.should_pause() && context_.work() < until) {
    Enumerator* other = rival_is_open_ ? &*rival_ : nullptr;
    giver_ = &lead_;
    if (turns_.is_rivals_turn() && turns_.rival_has_room()) {
      if (!rival_is_open_) open_rival();
      giver_ = &*rival_;
      other = &lead_;
    }
    const bool is_new = turns_.take([&](std::uint64_t end_of_turn) {
      return giver_->next(std::min(until, end_of_turn)) &&
             (other == nullptr || !other->has_passed(giver_->found()));
    });
    if (!is_new) continue;
    if (giver_ != &lead_) ++context_.counters.paths_from_other_end;
    --paths_left_;
    return true;
  }
  return false;
}

void TwoWayEnumerator::open_rival() {
  ++context_.counters.two_way_pairs;
  if (!rival_) rival_.emplace(product_, opposite_, request_, context_);
  rival_->open(start_, target_,
               lead_.is_reversed() ? Enumerator::Origin::kStart : Enumerator::Origin::kTarget);
  rival_is_open_ = true;
}

}  // namespace pathfinder::pathmodes
