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
  return {request.mode, request.output, lengths, request.max_cost};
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
      reads_ends_{request.reads_last, request.reads_first},
      positions_(expression_to_search(request, context), context.budget),
      forward_(positions_, Heading::kForward, request.rules, goes_by_cost(request), context),
      backward_(positions_, Heading::kBackward, request.rules, goes_by_cost(request), context),
      reversed_(context.budget) {
  // Only here, since Positions has now refused every expression whose length overflows.
  const bool is_all_walks =
      plan_.mode.selector == Selector::kAll && plan_.mode.restrictor == Restrictor::kWalk;
  PATHFINDER_CHECK(!is_all_walks || plan_.lengths.max != kUnbounded);
  // Under a Succession, the steps before and after a loop need not fit together.
  const bool loops_can_be_cut = forward_.succession() == nullptr &&
                                plan_.mode.restrictor != Restrictor::kWalk &&
                                positions_.loops_can_be_cut();
  const SingleSource::Walks walks{.loops_can_be_cut = loops_can_be_cut,
                                  .have_one_position = positions_.size() == 2,
                                  .may_break_path_rule = request.rules.paths != nullptr};
  plan_.method = SingleSource::choose_method(plan_.mode, plan_.output, walks, context.tuning);
}

void PathFinder::open(const Ends& ends) {
  starts_.reset();
  if (ends.first || ends.last) {
    // With both ends fixed, search towards the one that recurs, since the distances around a target
    // are kept from one search to the next.
    const bool forward = ends.first && !(ends.last && ends.first_recurs);
    set_heading(forward ? Heading::kForward : Heading::kBackward);
    start_ = forward ? *ends.first : *ends.last;
    search_->open(start_, forward ? ends.last : ends.first);
    return;
  }
  open_free(ends.equal);
}

bool PathFinder::can_merge_parallel_edges(const Ends& ends) const noexcept {
  // Only a trail may need two of them, and only if the enumerator has to find it.
  const bool ends_differ = ends.first && ends.last && ends.first != ends.last;
  return Quota::of(plan_.mode).is_one_path() &&
         (plan_.mode.restrictor != Restrictor::kTrail || plan_.method == Method::kWalks ||
          (plan_.method == Method::kUncheckedWalks && ends_differ));
}

void PathFinder::open_free(bool equal_ends) {
  constexpr std::uint64_t kWorkPerStart = 8;
  const Relation::Size ahead = Starts::first_steps(forward_);
  const Relation::Size behind = Starts::first_steps(backward_);
  const auto backward_if = [&](bool is_better) {
    return is_better && context_.tuning.shortcuts ? Heading::kBackward : Heading::kForward;
  };
  if (equal_ends) {
    // A start needs both a first and a last edge, so list the starts from whichever has fewer
    // sources. Few sources for the same edges suggests hubs, which are costly to expand, so the
    // search itself runs in the other heading.
    const Heading listed = backward_if(behind.sources < ahead.sources);
    set_heading(backward_if(behind.sources > ahead.sources));
    starts_.emplace(product(listed), &product(heading_), context_);
  } else {
    set_heading(backward_if(behind.sources * kWorkPerStart + behind.edges <
                            ahead.sources * kWorkPerStart + ahead.edges));
    starts_.emplace(product(heading_), nullptr, context_);
  }
  search_->close();
  equal_ends_ = equal_ends;
}

void PathFinder::set_heading(Heading heading) {
  std::optional<SingleSource>& search = searches_[static_cast<std::size_t>(heading)];
  plan_.reads_ends = reads_ends_[static_cast<std::size_t>(heading)];
  if (!search) search.emplace(product(heading), product(opposite(heading)), plan_, context_);
  heading_ = heading;
  search_ = &*search;
}

bool PathFinder::next_start() {
  if (!starts_) return false;
  while (!context_.should_pause()) {
    const std::optional<NodeId> start = starts_->next();
    if (!start) break;
    start_ = *start;
    search_->open(start_, equal_ends_ ? start : std::nullopt);
    if (search_->next()) return true;
  }
  return false;
}

const Path& PathFinder::path() {
  PATHFINDER_CHECK(plan_.output == Output::kPaths);
  if (is_forward()) return search_->path();
  reversed_.assign_reversed(search_->path());
  return reversed_;
}

}  // namespace pathfinder::pathmodes
