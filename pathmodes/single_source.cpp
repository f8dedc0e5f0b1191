#include "pathmodes/single_source.hpp"

#include "pathmodes/walks/cheapest_search.hpp"
#include "pathmodes/walks/layered_search.hpp"

namespace pathfinder::pathmodes {

Method SingleSource::choose_method(const Mode& mode, Output output, const Positions& positions,
                                   const Tuning& tuning) {
  const Quota quota = Quota::of(mode);
  const bool is_walk = mode.restrictor == Restrictor::kWalk;
  if (mode.selector == Selector::kAll) {
    // To list all walks, one path in memory beats a DAG with a copy of the graph at each level.
    return is_walk && output == Output::kCounts ? Method::kWalks : Method::kEnumeration;
  }
  if (is_walk) return Method::kWalks;
  if (!tuning.shortcuts) return Method::kEachEnd;
  if (quota.k == 1 && mode.selector != Selector::kCheapest && positions.loops_can_be_cut()) {
    return Method::kTrustedWalks;
  }
  // With a large quota the walks would go round and round any cycle, only to be thrown away.
  constexpr std::uint64_t kMostTriedGroups = 4;
  const std::uint64_t most = quota.counts_paths() ? tuning.tried_walks : kMostTriedGroups;
  return quota.k <= most ? Method::kTriedWalks : Method::kEachEnd;
}

SingleSource::SingleSource(Product& product, Product& opposite, const Plan& plan,
                           SearchContext& context)
    : product_(product),
      opposite_(opposite),
      plan_(plan),
      quota_(Quota::of(plan.mode)),
      context_(context),
      walks_are_readable_(plan.method == Method::kTriedWalks ||
                          (plan.method != Method::kEachEnd && plan.output == Output::kPaths)),
      used_(plan.mode.restrictor, context) {
  if (plan.method == Method::kEnumeration) return;
  const WalkRequest request{.quota = plan.method == Method::kEachEnd ? Quota{} : quota_,
                            .max_length = plan.lengths.max,
                            .readable = walks_are_readable_,
                            .exact_counts = plan.output == Output::kCounts,
                            .eager = plan.method == Method::kWalks};
  if (product.weighted()) {
    walks_ = std::make_unique<CheapestSearch>(product, opposite, request, context);
  } else {
    walks_ = std::make_unique<LayeredSearch>(product, opposite, request, context);
  }
}

void SingleSource::open(NodeId start, std::optional<NodeId> target) {
  start_ = start;
  supply_ = Supply::kNothing;
  has_more_ends_ = walks_ && (!target || walks_help_to_reach(*target));
  if (has_more_ends_) {
    walks_->open(start, target);
  } else {
    enumerate(target);
  }
}

bool SingleSource::walks_help_to_reach(NodeId target) const {
  if (target == start_ && plan_.mode.restrictor == Restrictor::kAcyclic) return false;
  // To try several groups, all must be found. The enumerator gives the first before it seeks more.
  const bool tries_groups =
      plan_.method == Method::kTriedWalks && !quota_.counts_paths() && quota_.k > 1;
  return plan_.method != Method::kEachEnd && !tries_groups;
}

bool SingleSource::next() {
  while (!next_of_end()) {
    if (context_.should_pause()) return false;
    const End* end = has_more_ends_ ? walks_->next_end() : nullptr;
    if (end == nullptr) return false;
    begin_end(*end);
  }
  return true;
}

bool SingleSource::next_of_end() {
  switch (supply_) {
    case Supply::kNothing:
      break;
    case Supply::kCount:
      if (repeats_ == 0) break;
      --repeats_;
      return true;
    case Supply::kWalks:
    case Supply::kObeyingWalks:
      while (walks_->next_walk()) {
        if (supply_ == Supply::kWalks || used_.obeys(walks_->walk())) return true;
      }
      break;
    case Supply::kEnumerator:
      if (enumerator_->next()) {
        end_ = enumerator_->end();
        return true;
      }
      if (context_.should_pause()) return false;
      break;
  }
  supply_ = Supply::kNothing;
  return false;
}

void SingleSource::begin_end(const End& end) {
  context_.spend(1);
  end_ = end.node;
  if (plan_.method == Method::kWalks) return take_all_walks(end);
  // A shortest walk back to the start is itself a loop, unless it has no steps.
  if (plan_.method == Method::kTrustedWalks && (end_ != start_ || walks_->last_length() == 0)) {
    ++context_.counters.trusted_pairs;
    return take_all_walks(end);
  }
  if (!walks_settle(end)) enumerate(end_);
}

void SingleSource::take_all_walks(const End& end) {
  const bool bundled = plan_.output == Output::kCounts;
  supply_ = plan_.output == Output::kPaths ? Supply::kWalks : Supply::kCount;
  repeats_ = bundled ? 1 : end.walks.saturated();
  count_ = bundled ? &end.walks : &one_;
}

// The walks that obey the restrictor are the answer if they still fill the quota, or if the walks
// did not fill it either and so are all that there are.
bool SingleSource::walks_settle(const End& end) {
  if (!walks_are_readable_ || end.walks.saturated() > context_.tuning.tried_walks) return false;
  std::uint64_t obeying = 0;
  std::uint64_t obeying_lengths = 0;
  std::size_t last_length = 0;
  while (walks_->next_walk()) {
    const Path& walk = walks_->walk();
    context_.spend(walk.steps.size());
    if (!used_.obeys(walk)) continue;
    if (obeying++ == 0 || walk.steps.size() != last_length) ++obeying_lengths;
    last_length = walk.steps.size();
  }
  const std::uint64_t filled = quota_.counts_paths() ? obeying : obeying_lengths;
  if (filled < quota_.k && end.spent == quota_.k) return false;

  ++context_.counters.settled_pairs;
  walks_->rewind();
  take_all_walks(end);
  if (obeying < end.walks.saturated()) {
    supply_ = Supply::kObeyingWalks;
    count_ = &one_;
  }
  return true;
}

void SingleSource::enumerate(std::optional<NodeId> target) {
  if (!enumerator_) {
    const Enumerator::Request request{.restrictor = plan_.mode.restrictor,
                                      .quota = quota_,
                                      .lengths = plan_.lengths,
                                      .short_first = plan_.output != Output::kCounts};
    enumerator_.emplace(product_, opposite_, request, context_);
  }
  enumerator_->open(start_, target);
  supply_ = Supply::kEnumerator;
  count_ = &one_;
}

}  // namespace pathfinder::pathmodes
