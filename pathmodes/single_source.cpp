#include "pathmodes/single_source.hpp"

#include "pathmodes/walks/breadth_first_search.hpp"
#include "pathmodes/walks/dijkstra_search.hpp"
#include "pathmodes/walks/threshold_search.hpp"

namespace pathfinder::pathmodes {
namespace {

Enumerator::Request enumeration_of(const SingleSource::Plan& plan) {
  // Among the shortest paths, a cheap one must not take the place of a dear one.
  const bool goes_by_length =
      plan.mode.selector == Selector::kShortest || plan.mode.selector == Selector::kShortestGroups;
  return {.restrictor = plan.mode.restrictor,
          .quota = Quota::of(plan.mode),
          .lengths = plan.lengths,
          .short_first = plan.output != Output::kCounts || plan.needs_lengths,
          .max_cost = goes_by_length ? kInfinity : plan.max_cost};
}

}  // namespace

Method SingleSource::choose_method(const Mode& mode, Output output, Walks walks,
                                   const Tuning& tuning) {
  const Quota quota = Quota::of(mode);
  const bool is_walk = mode.restrictor == Restrictor::kWalk && !walks.may_break_path_rule;
  if (mode.selector == Selector::kAll) {
    // Listing all walks depth-first keeps one path in memory, where breadth-first search would keep
    // a copy of the graph for each level. Only counting is quicker breadth-first.
    return is_walk && output == Output::kCounts ? Method::kWalks : Method::kEnumeration;
  }
  if (is_walk) return Method::kWalks;
  if (!tuning.shortcuts) return Method::kEachEnd;
  if (quota.k == 1 && !walks.may_break_path_rule) {
    // To take an edge again would be to enter the same product state again.
    if (mode.restrictor == Restrictor::kTrail && walks.have_one_position) return Method::kWalks;
    if (mode.selector != Selector::kCheapest && walks.loops_can_be_cut)
      return Method::kUncheckedWalks;
  }
  // With a large quota, most of the walks would go round cycles and then fail the check.
  constexpr std::uint64_t kMaxCheckedGroups = 4;
  const std::uint64_t most = quota.counts_paths() ? tuning.max_checked_walks : kMaxCheckedGroups;
  return quota.k <= most ? Method::kCheckedWalks : Method::kEachEnd;
}

SingleSource::SingleSource(Product& product, Product& opposite, const Plan& plan,
                           SearchContext& context)
    : product_(product),
      plan_(plan),
      quota_(Quota::of(plan.mode)),
      context_(context),
      walks_are_readable_(plan.method == Method::kCheckedWalks ||
                          (plan.method != Method::kEachEnd && plan.output == Output::kPaths)),
      used_(plan.mode.restrictor, context) {
  if (plan.method != Method::kWalks)
    restricted_.emplace(product, opposite, enumeration_of(plan), context);
  if (plan.method == Method::kEnumeration) return;
  // A search by length must not end early if it is to show that an end has no further walks.
  const bool walks_are_final =
      plan.method == Method::kWalks ||
      (plan.method == Method::kUncheckedWalks && plan.mode.restrictor == Restrictor::kAcyclic);
  const WalkRequest request{
      .quota = plan.method == Method::kEachEnd ? Quota{} : quota_,
      .max_length = plan.lengths.max,
      .max_cost = product.weighted() || walks_are_final ? plan.max_cost : kInfinity,
      .readable = walks_are_readable_,
      .exact_counts = plan.output == Output::kCounts,
      .eager = plan.method == Method::kWalks,
      .merges_ends = plan.output == Output::kCounts && !plan.reads_ends &&
                     (plan.method == Method::kWalks || plan.method == Method::kUncheckedWalks)};
  if (product.weighted()) {
    walks_ = std::make_unique<DijkstraSearch>(product, opposite, request, context);
  } else if (ThresholdSearch::serves(product, request, context.tuning)) {
    walks_ = std::make_unique<ThresholdSearch>(product, request, context);
  } else {
    walks_ = std::make_unique<BreadthFirstSearch>(product, opposite, request, context);
  }
}

void SingleSource::open(NodeId start, std::optional<NodeId> target) {
  start_ = start;
  if (restricted_) restricted_->open(start, target);
  source_ = PathSource::kNothing;
  has_more_ends_ = table_has_more_ = false;
  hand_over_at_ = kUnbounded;
  if (tables_ != nullptr) {
    given_ends_.clear();
    if (open_table(target, 1)) return;
    if (!target && quota_.k == 1)
      hand_over_at_ = context_.work() + tables_->demand().excessive_work();
  }
  has_more_ends_ = walks_ && (!target || walks_help_to_reach(*target));
  if (has_more_ends_) {
    walks_->open(start, target);
  } else {
    enumerate(target);
  }
}

bool SingleSource::open_table(std::optional<NodeId> target, std::uint64_t times) {
  count_ = &one_;
  return table_has_more_ = tables_ != nullptr && tables_->open(heading_, start_, target, times);
}

bool SingleSource::next_from_table() {
  const TableSearch::Next next = tables_->next();
  end_ = tables_->end();
  if (next == TableSearch::Next::kNone) {
    table_has_more_ = context_.should_pause();
    return false;
  }
  if (!has_more_ends_ && given_ends_.size() != 0 && given_ends_.contains(end_)) return false;
  if (next == TableSearch::Next::kPath) {
    source_ = PathSource::kTable;
    return true;
  }
  enumerate(end_);
  return false;
}

// Most of such a search's work is in reading long paths, to check them or to add up their costs.
void SingleSource::hand_over_to_table() {
  hand_over_at_ = kUnbounded;
  if (open_table(std::nullopt, 1)) has_more_ends_ = false;
}

bool SingleSource::walks_help_to_reach(NodeId target) const {
  if (target == start_ && plan_.mode.restrictor == Restrictor::kAcyclic) return false;
  // Walks can be checked only after all k groups are found. The enumerator gives the first group
  // before it looks for the second, which is better under a LIMIT.
  const bool checks_groups =
      plan_.method == Method::kCheckedWalks && !quota_.counts_paths() && quota_.k > 1;
  return plan_.method != Method::kEachEnd && !checks_groups;
}

bool SingleSource::next() {
  while (!next_path_to_end()) {
    if (context_.should_pause()) return false;
    if (table_has_more_) {
      if (next_from_table()) return true;
      continue;
    }
    if (context_.work() >= hand_over_at_) {
      hand_over_to_table();
      continue;
    }
    const End* end = has_more_ends_ ? walks_->next_end() : nullptr;
    if (end == nullptr) return false;
    begin_end(*end);
  }
  return true;
}

bool SingleSource::next_path_to_end() {
  switch (source_) {
    case PathSource::kNothing:
    case PathSource::kTable:
      break;
    case PathSource::kCount:
      if (repeats_ == 0) break;
      --repeats_;
      return true;
    case PathSource::kWalks:
    case PathSource::kObeyingWalks:
      while (walks_->next_walk()) {
        if (source_ == PathSource::kWalks || obeys(walks_->walk())) return true;
      }
      break;
    case PathSource::kEnumerator:
      if (restricted_->next()) {
        end_ = restricted_->end();
        return true;
      }
      if (context_.should_pause()) return false;
      break;
  }
  source_ = PathSource::kNothing;
  return false;
}

void SingleSource::begin_end(const End& end) {
  context_.spend(1);
  end_ = end.node;
  if (hand_over_at_ != kUnbounded) given_ends_.insert(end_);
  if (plan_.method == Method::kWalks) return take_all_walks(end);
  // A walk that returns to the start repeats that node, so it must be checked unless it is empty.
  if (plan_.method == Method::kUncheckedWalks && (end_ != start_ || walks_->last_length() == 0)) {
    ++context_.counters.unchecked_pairs;
    return take_all_walks(end);
  }
  if (!restricted_->has_listed_all() && walks_fill_quota(end)) return;
  // The enumerator would repeat the work so far about once for each path.
  if (!open_table(end_, quota_.k)) enumerate(end_);
}

void SingleSource::take_all_walks(const End& end) {
  const bool bundled = plan_.output == Output::kCounts;
  source_ = plan_.output == Output::kPaths ? PathSource::kWalks : PathSource::kCount;
  repeats_ = bundled ? 1 : end.walks.saturated();
  count_ = bundled ? &end.walks : &one_;
}

// Checks the selected walks against the restrictor. Those that obey it are the answer if they still
// fill the quota. They are also the answer if the walk search fell short of the quota, since then
// no other walk exists. In either case this makes them the source of paths, and returns true.
bool SingleSource::walks_fill_quota(const End& end) {
  if (!walks_are_readable_ || end.walks.saturated() > context_.tuning.max_checked_walks)
    return false;
  std::uint64_t obeying = 0;
  std::uint64_t obeying_lengths = 0;
  std::size_t last_length = 0;
  std::uint64_t steps_in_vain = 0;
  while (walks_->next_walk()) {
    const Path& walk = walks_->walk();
    context_.spend(walk.steps.size());
    if (!obeys(walk)) {
      steps_in_vain += walk.steps.size();
      continue;
    }
    if (obeying++ == 0 || walk.steps.size() != last_length) ++obeying_lengths;
    last_length = walk.steps.size();
  }
  if (steps_in_vain != 0) restricted_->add_fruitless(steps_in_vain);
  const std::uint64_t filled = quota_.counts_paths() ? obeying : obeying_lengths;
  if (filled < quota_.k && end.quota_used == quota_.k) return false;

  ++context_.counters.checked_pairs;
  walks_->rewind();
  take_all_walks(end);
  if (obeying < end.walks.saturated()) {
    source_ = PathSource::kObeyingWalks;
    count_ = &one_;
  }
  return true;
}

void SingleSource::enumerate(std::optional<NodeId> end) {
  restricted_->seek(end);
  source_ = PathSource::kEnumerator;
  count_ = &one_;
}

}  // namespace pathfinder::pathmodes
