#include "pathmodes/path_finder.hpp"

#include <algorithm>
#include <utility>

#include "support/check.hpp"

namespace pathfinder::pathmodes {
namespace {

bool goes_by_cost(const Request& request) { return request.mode.selector == Selector::kCheapest; }

SingleSource::Plan plan_of(const Request& request) {
  PATHFINDER_CHECK(request.mode.k >= 1);
  PATHFINDER_CHECK(!goes_by_cost(request) || request.max_length == kUnbounded);
  Lengths lengths = lengths_of(request.expression);
  lengths.max = std::min(lengths.max, request.max_length);
  return {.mode = request.mode,
          .output = request.output,
          .lengths = lengths,
          .max_cost = request.max_cost,
          .needs_lengths = request.needs_lengths};
}

// Replaces a bounded repeat by an unbounded one, and leaves the bound to the depth limit. That is
// wrong for a search by cost: the cheapest walk to a node may be too long to continue, and would
// shut out a dearer, shorter one.
Expression expression_to_search(Request& request, SearchContext& context) {
  if (context.tuning.shortcuts && !goes_by_cost(request) && lift_upper_bound(request.expression)) {
    ++context.counters.depth_limits;
  }
  return std::move(request.expression);
}

}  // namespace

PathFinder::PathFinder(Request request, SearchContext& context)
    : context_(context),
      plan_(plan_of(request)),
      output_(request.output),
      reads_far_end_{request.reads_last || output_ != Output::kCounts,
                     request.reads_first || output_ != Output::kCounts},
      expected_searches_(request.expected_searches),
      positions_(expression_to_search(request, context), context.budget),
      forward_(positions_, Heading::kForward, request.rules, goes_by_cost(request), context),
      backward_(positions_, Heading::kBackward, request.rules, goes_by_cost(request), context),
      path_(context.budget) {
  // Only here, since Positions has now refused every expression whose length overflows.
  const bool is_all_walks =
      plan_.mode.selector == Selector::kAll && plan_.mode.restrictor == Restrictor::kWalk;
  PATHFINDER_CHECK(!is_all_walks || plan_.lengths.max != kUnbounded);
  choose_method(request);
}

void PathFinder::choose_method(const Request& request) {
  // Under a Succession, the steps before and after a loop need not fit together.
  const bool loops_can_be_cut = forward_.succession() == nullptr &&
                                plan_.mode.restrictor != Restrictor::kWalk &&
                                positions_.loops_can_be_cut();
  const SingleSource::Walks walks{.loops_can_be_cut = loops_can_be_cut,
                                  .have_one_position = positions_.size() == 2,
                                  .may_break_path_rule = request.rules.paths != nullptr};
  if (plan_.needs_lengths) plan_.output = Output::kPaths;
  plan_.method = SingleSource::choose_method(plan_.mode, plan_.output, walks, context_.tuning);
  takes_one_shortest_walk_ =
      context_.tuning.shortcuts && Quota::of(plan_.mode).is_one_path() && !goes_by_cost(request) &&
      forward_.succession() == nullptr && request.max_cost == kInfinity &&
      (plan_.method == Method::kWalks || plan_.method == Method::kUncheckedWalks);
  // Then the level that reaches an end is its length, and no path need be kept.
  if (takes_one_shortest_walk_) plan_.output = output_;
  if (request.rules.tables != nullptr && goes_by_cost(request) && context_.tuning.shortcuts) {
    tables_.emplace(positions_, *request.rules.tables,
                    TableSearch::Request{plan_.mode, matches_empty_path(), plan_.max_cost},
                    context_);
  }
}

void PathFinder::open(const Ends& ends, const LaterStarts& later) {
  starts_.reset();
  owes_closed_path_ = false;
  if (work_at_open_) many_->note_abandoned_search();
  work_at_open_.reset();
  if (!ends.first && !ends.last) return open_free(ends.equal);
  if (ends.first && ends.last && takes_one_shortest_walk_ &&
      (ends.first != ends.last || plan_.method == Method::kWalks))
    return open_pair(*ends.first, *ends.last);

  // With both ends fixed, search towards the one that recurs, since the distances around a target
  // are kept from one search to the next.
  const bool forward = ends.first && !(ends.last && ends.first_recurs);
  set_heading(forward ? Heading::kForward : Heading::kBackward);
  const NodeId start = forward ? *ends.first : *ends.last;
  const std::optional<NodeId> target = forward ? ends.last : ends.first;
  target ? open_single(start, target) : open_from(start, later);
}

void PathFinder::open_pair(NodeId first, NodeId last) {
  if (!pair_)
    pair_.emplace(forward_, backward_, plan_.lengths.max, output_ == Output::kPaths, context_);
  pair_->open(first, last);
  source_ = Source::kPair;
  heading_ = Heading::kForward;
  start_ = first;
  end_ = last;
  count_ = Count(1);
}

void PathFinder::open_from(NodeId start, const LaterStarts& later) {
  if (many_ == nullptr) return open_single(start, {});
  work_at_open_ = context_.work();
  if (!many_->open(start, later)) return open_single(start, {});
  source_ = Source::kGroup;
  start_ = start;
}

void PathFinder::open_single(NodeId start, std::optional<NodeId> target) {
  source_ = Source::kSingle;
  start_ = start;
  search_->open(start, target);
}

bool PathFinder::can_merge_parallel_edges(const Ends& ends) const noexcept {
  // Only a trail may need two of them, and only if the enumerator has to find it.
  const bool ends_differ = ends.first && ends.last && ends.first != ends.last;
  return Quota::of(plan_.mode).is_one_path() &&
         (plan_.mode.restrictor != Restrictor::kTrail || plan_.method == Method::kWalks ||
          (plan_.method == Method::kUncheckedWalks && ends_differ));
}

void PathFinder::open_free(bool equal_ends) {
  if (equal_ends) {
    // A start needs both a first and a last edge, so list the starts from whichever has fewer
    // sources. Few sources for the same edges suggests hubs, which are costly to expand, so the
    // search itself runs in the other heading.
    const std::uint64_t ahead = Starts::first_steps(forward_).sources;
    const std::uint64_t behind = Starts::first_steps(backward_).sources;
    const auto backward_if = [&](bool is_better) {
      return is_better && context_.tuning.shortcuts ? Heading::kBackward : Heading::kForward;
    };
    set_heading(backward_if(behind > ahead));
    starts_.emplace(product(backward_if(behind < ahead)), &product(heading_), context_);
  } else {
    set_heading(heading_between_free_ends());
    starts_.emplace(product(heading_), nullptr, context_);
    if (output_ == Output::kCounts) expect_searches(kUnbounded);
  }
  source_ = Source::kNothing;
  equal_ends_ = equal_ends;
}

Heading PathFinder::heading_between_free_ends() {
  const auto cost = [&](Heading heading) {
    constexpr std::uint64_t kWorkPerStart = 8;
    constexpr std::uint64_t kCostOfListing = 8;  // of ends that could have been counted
    const Relation::Size first = Starts::first_steps(product(heading));
    return (first.sources * kWorkPerStart + first.edges) *
           (reads_far_end_[static_cast<std::size_t>(heading)] ? kCostOfListing : 1);
  };
  return context_.tuning.shortcuts && cost(Heading::kBackward) < cost(Heading::kForward)
             ? Heading::kBackward
             : Heading::kForward;
}

void PathFinder::set_heading(Heading heading) {
  const auto side = static_cast<std::size_t>(heading);
  const bool is_new = !searches_[side];
  if (is_new) {
    plan_.reads_ends = reads_far_end_[side];
    searches_[side].emplace(product(heading), product(opposite(heading)), plan_, context_);
    if (tables_) searches_[side]->use_tables(*tables_, heading);
    if (takes_one_shortest_walk_ && output_ != Output::kPaths) {
      const ManySources::Plan plan{plan_.lengths.max, plan_.needs_lengths, reads_far_end_[side]};
      groups_[side].emplace(product(heading), plan, context_);
    }
  }
  heading_ = heading;
  search_ = &*searches_[side];
  many_ = groups_[side] ? &*groups_[side] : nullptr;
  if (is_new && expected_searches_ > 1) expect_searches(expected_searches_);
}

void PathFinder::expect_searches(std::uint64_t searches) {
  if (many_ != nullptr)
    many_->expect(std::min(searches, Starts::first_steps(product(heading_)).sources));
}

bool PathFinder::next_otherwise() {
  if (source_ == Source::kPair) {
    const bool has_walk = pair_->next();
    length_ = pair_->length();
    return has_walk;
  }
  while (true) {
    if (source_ == Source::kGroup && next_in_group()) return true;
    if (context_.should_pause()) return false;
    if (work_at_open_) many_->note_search(context_.work() - *work_at_open_);
    work_at_open_.reset();
    if (!open_next_start()) return false;
    if (source_ == Source::kSingle && search_->next()) return true;
  }
}

bool PathFinder::next_in_group() {
  while (many_->next()) {
    context_.spend(1);
    end_ = many_->end();
    length_ = many_->length();
    count_ = Count(many_->count());
    if (end_ != start_ || length_ == 0 || plan_.method == Method::kWalks) return true;
    owes_closed_path_ = true;  // the shortest walk back to the start may break the restrictor
  }
  if (!std::exchange(owes_closed_path_, false)) return false;
  open_single(start_, start_);
  return search_->next();
}

bool PathFinder::open_next_start() {
  const std::optional<NodeId> start = starts_ ? starts_->next() : std::nullopt;
  if (!start) return false;
  const auto peek = [this](std::vector<NodeId>& starts, std::size_t most) {
    starts_->peek(starts, most);
  };
  equal_ends_ ? open_single(*start, start) : open_from(*start, peek);
  return true;
}

std::optional<Ends> PathFinder::next_part() {
  PATHFINDER_CHECK(starts_ && !equal_ends_);
  const std::optional<NodeId> start = starts_->next();
  if (!start) return {};
  return is_forward() ? Ends{.first = start} : Ends{.last = start};
}

const Path& PathFinder::path() {
  PATHFINDER_CHECK(output_ == Output::kPaths);
  if (source_ == Source::kPair) {
    pair_->read_walk(path_);
  } else if (is_forward()) {
    return search_->path();
  } else {
    path_.assign_reversed(search_->path());
  }
  return path_;
}

}  // namespace pathfinder::pathmodes
