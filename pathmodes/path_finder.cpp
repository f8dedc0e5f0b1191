#include "pathmodes/path_finder.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::pathmodes {
namespace {

bool goes_by_cost(const Request& request) { return request.mode.selector == Selector::kCheapest; }

SingleSource::Plan plan_of(const Request& request) {
  Lengths lengths = lengths_of(request.expression);
  lengths.max = std::min(lengths.max, request.max_length);
  return {request.mode, request.output, lengths};
}

// A depth limit cannot stand in for the automaton's count where a dearer walk may be shorter.
Expression expression_to_search(Request& request, Context& context) {
  if (context.tuning.shortcuts && !goes_by_cost(request) && lift_upper_bound(request.expression)) {
    ++context.counters.depth_limits;
  }
  return std::move(request.expression);
}

}  // namespace

PathFinder::PathFinder(Request request, Context& context)
    : context_(context),
      plan_(plan_of(request)),
      positions_(expression_to_search(request, context), context.budget),
      forward_(positions_, Heading::kForward, request.weights, goes_by_cost(request), context),
      backward_(positions_, Heading::kBackward, request.weights, goes_by_cost(request), context),
      reversed_(context.budget) {
  plan_.method = SingleSource::choose_method(plan_.mode, plan_.output, positions_, context.tuning);
}

void PathFinder::open(const Ends& ends) {
  starts_.reset();
  if (ends.first || ends.last) {
    // What a search learns about the surroundings of its target serves the next one too.
    const bool forward = ends.first && !(ends.last && ends.first_recurs);
    head(forward ? Heading::kForward : Heading::kBackward);
    start_ = forward ? *ends.first : *ends.last;
    search_->open(start_, forward ? ends.last : ends.first);
    return;
  }
  const bool backward = context_.tuning.shortcuts && Starts::first_work(backward_, ends.equal) <
                                                         Starts::first_work(forward_, ends.equal);
  head(backward ? Heading::kBackward : Heading::kForward);
  search_->close();
  starts_.emplace(product(heading_), ends.equal, context_);
  equal_ends_ = ends.equal;
}

void PathFinder::head(Heading heading) {
  std::optional<SingleSource>& search = searches_[static_cast<std::size_t>(heading)];
  if (!search) search.emplace(product(heading), product(opposite(heading)), plan_, context_);
  heading_ = heading;
  search_ = &*search;
}

bool PathFinder::next_start() {
  if (!starts_) return false;
  while (const std::optional<NodeId> start = starts_->next()) {
    start_ = *start;
    search_->open(start_, equal_ends_ ? start : std::nullopt);
    if (search_->next()) return true;
  }
  return false;
}

const Path& PathFinder::path() {
  if (is_forward()) return search_->path();
  reversed_.assign_reversed(search_->path());
  return reversed_;
}

}  // namespace pathfinder::pathmodes
