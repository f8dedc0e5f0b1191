#include "pathmodes/walks/breadth_first_search.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace pathfinder::pathmodes {
namespace {

// Visits are expanded in chunks of this size, so that their rows are fetched together and a LIMIT
// can stop a search for one path in the middle of a level.
constexpr Index kChunk = Product::kPrefetched;

}  // namespace

BreadthFirstSearch::BreadthFirstSearch(Product& product, Product& opposite,
                                       const WalkRequest& request, SearchContext& context)
    : WalkSearch(product, request, line_graph_of(product, request.quota, context), context),
      quotas_(dag_, request_, context),
      full_(quotas_.full()),
      least_costs_(&context.budget),
      bidirectional_(product, opposite, context),
      bottom_up_(product, full_, request, context) {}

void BreadthFirstSearch::start(NodeId start, std::optional<NodeId> target) {
  is_bidirectional_ = target && context_.tuning.shortcuts && !line_graph_;
  // Each further group of lengths explores far more of the graph, and a LIMIT may end the query
  // before it is needed. So search for one group first, and for more in later stages.
  const bool in_stages =
      is_bidirectional_ && request_.eager && request_.readable && !request_.quota.counts_paths();
  stage_quota_ = in_stages ? 1 : request_.quota.k;
  first_new_length_ = 0;
  // Only under this quota may a step be offered twice.
  steps_before_report_ = request_.eager && request_.quota.is_one_path()
                             ? context_.tuning.steps_before_report
                             : SIZE_MAX;
  ends_are_distinct_ = false;
  start_ = start;
  begin_stage();
}

void BreadthFirstSearch::begin_stage() {
  frontier_begin_ = next_level_begin_ = next_to_expand_ = next_to_report_ = length_ = 0;
  has_open_visits_ = false;
  quotas_.clear();
  if (request_.max_cost != kInfinity) least_costs_.assign(1, 0);
  if (is_bidirectional_)
    bidirectional_.open(*target(), {request_.quota.unit, stage_quota_}, request_.max_length);

  if (request_.quota.is_one_path()) {
    if (line_graph_ && line_graph_->uses_dominance()) line_graph_->settle({start_});
    full_[Automaton::kInitial].insert(start_);
    dag_.add_visit({start_});
    return;
  }
  quotas_.add({start_}, Count(1));
  quotas_.close(0);
}

// Starts again with twice as many groups. Doubling keeps the cost of all stages near that of the
// last two.
bool BreadthFirstSearch::next_stage() {
  if (stage_quota_ == request_.quota.k || !bidirectional_.has_filled_quota()) return false;
  ++context_.counters.stages;
  stage_quota_ += std::min(stage_quota_, request_.quota.k - stage_quota_);
  first_new_length_ = static_cast<Index>(bidirectional_.length_limit()) + 1;
  clear_dag();
  begin_stage();
  return true;
}

bool BreadthFirstSearch::advance() {
  if (!has_open_visits_ && next_to_report_ < dag_.size()) {
    report_some();
    return true;
  }
  if (next_to_expand_ == next_level_begin_ && !begin_level()) return next_stage();
  expand_some();
  if (request_.quota.is_one_path()) return true;
  // Top-down, a visit may get more walks until the whole frontier is expanded. Bottom-up, it may be
  // complete at once.
  const bool are_known = is_bottom_up_ && bottom_up_.finishes_nodes();
  has_open_visits_ = !are_known && next_to_expand_ < next_level_begin_;
  if (!has_open_visits_) quotas_.close(next_to_report_);
  return true;
}

bool BreadthFirstSearch::begin_level() {
  if (next_level_begin_ == dag_.size() || length_ == request_.max_length) return false;
  if (is_past_max_cost()) return false;
  // Where no walk is read, and no product state comes again, only the last level matters.
  if (!request_.readable && request_.quota.k == 1 && least_costs_.empty() &&
      next_level_begin_ > std::max(dag_.size() - next_level_begin_, kChunk)) {
    dag_.drop_visits(std::exchange(next_level_begin_, 0));
  }
  next_to_expand_ = frontier_begin_ = next_level_begin_;
  next_to_report_ = next_level_begin_ = dag_.size();
  quotas_.begin_level();
  if (!ends_are_distinct_) look_for_distinct_ends();
  choose_expansion();
  ++length_;
  return true;
}

void BreadthFirstSearch::expand_some() {
  if (is_wide_ || is_bottom_up_) {
    if (!expand_by_shortcut()) next_to_expand_ = next_level_begin_;
    return;
  }
  const Index last = std::min(next_level_begin_, next_to_expand_ + kChunk);
  if (last - next_to_expand_ == kChunk && !is_bidirectional_) {
    prefetch(dag_.visits(next_to_expand_, last));
  }
  for (; next_to_expand_ < last; ++next_to_expand_) {
    if (line_graph_) {
      expand_in_line_graph(next_to_expand_);
    } else if (!expand(next_to_expand_, steps_before_report_)) {
      // The hub is read again from its start, so doubling keeps that within twice the cost.
      steps_before_report_ *= 2;
      ++context_.counters.cut_rows;
      return;
    }
  }
}

// False if it stopped because it had added `most` visits or more.
bool BreadthFirstSearch::expand(Index from, std::size_t most) {
  const ProductState product_state = dag_.visit(from).product_state();
  if (is_bidirectional_ && !bidirectional_.can_reach_target_in_time(product_state, length_ - 1))
    return true;
  const auto admit_run = [&](auto nodes, const Run& run) {
    const NodeSet& full = full_[run.next];
    quotas_.prefetch(nodes, std::identity(), run.next);
    for (const auto& node : nodes) {
      if (!full.contains(node))
        admit(from, product_state.node, run.step(nodes, &node - nodes.data()), run.next);
    }
  };
  const Index before = dag_.size();
  return !product_.for_each_run_until(product_state, branching_, admit_run,
                                      [&] { return dag_.size() - before >= most; });
}

void BreadthFirstSearch::expand_in_line_graph(Index from) {
  const ProductState product_state = dag_.visit(from).product_state();
  const auto take = [&](const Step& step, double /*weight*/, ProductState to) {
    Index visit = kNone;
    if (line_graph_->uses_dominance()) {
      if (line_graph_->settle(to)) dag_.add_link(from, step, visit = dag_.add_visit(to));
    } else if (!full_[to.state].contains(to.node)) {
      visit = enter(from, step, to);
    }
    if (visit != kNone && !least_costs_.empty())
      note_cost(from, line_graph_->node_of(product_state.node), step, visit);
    return visit != kNone;
  };
  line_graph_->for_each_step(product_state, branching_, take);
}

void BreadthFirstSearch::admit(Index from, NodeId from_node, const Step& step, State state) {
  const ProductState to{step.node, state};
  if (is_bidirectional_ && !bidirectional_.can_reach_target_in_time(to, length_)) return;
  if (!product_.allows(from_node, step)) {
    // A node that is forbidden whatever the step need not be tried again.
    if (product_.weighs_by_next_node()) full_[to.state].insert(to.node);
    return;
  }
  const Index visit = enter(from, step, to);
  if (!least_costs_.empty()) note_cost(from, from_node, step, visit);
}

void BreadthFirstSearch::note_cost(Index from, NodeId from_node, const Step& step, Index to) {
  least_costs_.resize(dag_.size(), kInfinity);
  least_costs_[to] =
      std::min(least_costs_[to], least_costs_[from] + product_.cost(from_node, step));
}

// A walk that is too dear cannot simply be dropped, as a longer and cheaper one would be selected
// in its place. But once all walks of a level are too dear, so is each that would still be
// selected.
bool BreadthFirstSearch::is_past_max_cost() const {
  const auto is_dear = [this](double cost) { return cost > request_.max_cost * kRoundingSlack; };
  return !least_costs_.empty() &&
         std::all_of(least_costs_.begin() + next_level_begin_, least_costs_.end(), is_dear);
}

void BreadthFirstSearch::report_some() {
  if (length_ < first_new_length_) {
    next_to_report_ = dag_.size();
    return;
  }
  if (ends_are_distinct_ && request_.merges_ends) return report_merged();
  // Unless each visit fills the quota of an end, Arrivals needs the whole level at once.
  constexpr Index kMostReported = 512;
  const bool is_one_path = request_.quota.is_one_path();
  const Index last = is_one_path || ends_are_distinct_
                         ? std::min(dag_.size(), next_to_report_ + kMostReported)
                         : dag_.size();
  if (!is_one_path) context_.spend(last - next_to_report_);
  if (ends_are_distinct_) dag_.prefetch_links(next_to_report_, last);
  const Count one(1);
  for (; next_to_report_ < last; ++next_to_report_)
    report(next_to_report_, length_, is_one_path ? one : quotas_.walks_into(next_to_report_));
}

}  // namespace pathfinder::pathmodes
