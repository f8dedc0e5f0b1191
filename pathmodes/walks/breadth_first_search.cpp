#include "pathmodes/walks/breadth_first_search.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {
namespace {

// Visits are expanded in chunks of this size, so that their rows are fetched together and a LIMIT
// can stop a search for one path in the middle of a level.
constexpr Index kChunk = Product::kPrefetched;

// A level with more visits than this outgrows the processor's cache.
constexpr std::size_t kVisitsInCache = 16'384;

}  // namespace

BreadthFirstSearch::BreadthFirstSearch(Product& product, Product& opposite,
                                       const WalkRequest& request, SearchContext& context)
    : WalkSearch(product, request, line_graph_of(product, request.quota, context), context),
      full_(context),
      last_visit_(context),
      quota_used_(&context.budget),
      frontier_walks_(&context.budget),
      next_level_walks_(&context.budget),
      big_counts_(context.budget),
      least_costs_(&context.budget),
      bidirectional_(product, opposite, context),
      bottom_up_(product, full_, request.quota, context) {}

void BreadthFirstSearch::start(NodeId start, std::optional<NodeId> target) {
  is_bidirectional_ = target && context_.tuning.shortcuts && !line_graph_;
  // Each further group of lengths explores far more of the graph, and a LIMIT may end the query
  // before it is needed. So search for one group first, and for more in later stages.
  const bool in_stages =
      is_bidirectional_ && request_.eager && request_.readable && !request_.quota.counts_paths();
  stage_quota_ = in_stages ? 1 : request_.quota.k;
  first_new_length_ = 0;
  begin_stage(start);
}

void BreadthFirstSearch::begin_stage(NodeId start) {
  frontier_begin_ = next_level_begin_ = next_to_expand_ = next_to_report_ = length_ = 0;
  has_open_visits_ = false;
  full_.clear();
  if (request_.max_cost != kInfinity) least_costs_.assign(1, 0);
  if (is_bidirectional_)
    bidirectional_.open(*target(), {request_.quota.unit, stage_quota_}, request_.max_length);

  if (request_.quota.is_one_path()) {
    if (line_graph_ && line_graph_->uses_dominance()) line_graph_->settle({start});
    full_[Automaton::kInitial].insert(start);
    dag_.add_visit({start});
    return;
  }
  last_visit_.clear();
  quota_used_.clear();
  next_level_walks_.clear();
  big_bytes_ = 0;
  admit_shared({start}, Count(1));
  close_visits();
}

// Starts again with twice as many groups. Doubling keeps the cost of all stages near that of the
// last two.
bool BreadthFirstSearch::next_stage() {
  if (stage_quota_ == request_.quota.k || !bidirectional_.has_filled_quota()) return false;
  ++context_.counters.stages;
  stage_quota_ += std::min(stage_quota_, request_.quota.k - stage_quota_);
  first_new_length_ = static_cast<Index>(bidirectional_.length_limit()) + 1;
  const NodeId start = dag_.visit(0).node;
  clear_dag();
  begin_stage(start);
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
  if (!has_open_visits_) close_visits();
  return true;
}

bool BreadthFirstSearch::begin_level() {
  if (next_level_begin_ == dag_.size() || length_ == request_.max_length) return false;
  if (is_past_max_cost()) return false;
  frontier_begin_ = next_level_begin_;
  next_level_begin_ = dag_.size();
  frontier_walks_.swap(next_level_walks_);
  next_level_walks_.clear();
  big_bytes_ = 0;
  const std::span<const WalkDag::Visit> frontier = dag_.visits(frontier_begin_, next_level_begin_);
  if (is_bidirectional_) bidirectional_.grow_ball(frontier, frontier_walks_, length_);
  is_bottom_up_ = context_.tuning.shortcuts && !is_bidirectional_ && !line_graph_ &&
                  bottom_up_.open(frontier, frontier_begin_, branching_);
  if (frontier.size() > kChunk && !is_bidirectional_ && !is_bottom_up_) {
    for (const Transition& transition : product_.transitions(frontier[0].state, branching_)) {
      transition.edges->expect(frontier.size());
    }
  }
  ++length_;
  return true;
}

void BreadthFirstSearch::expand_some() {
  if (is_bottom_up_) {
    const auto offer = [this](auto... arguments) { admit(arguments...); };
    if (!bottom_up_.expand_some(offer)) next_to_expand_ = next_level_begin_;
    return;
  }
  const Index last = std::min(next_level_begin_, next_to_expand_ + kChunk);
  if (last - next_to_expand_ == kChunk && !is_bidirectional_) {
    prefetch(dag_.visits(next_to_expand_, last));
  }
  while (next_to_expand_ < last)
    line_graph_ ? expand_in_line_graph(next_to_expand_++) : expand(next_to_expand_++);
}

// Starts to load what `admit_shared` will change, so that the cache misses of a row overlap.
template <typename Nodes>
void BreadthFirstSearch::prefetch_shared(Nodes nodes, State state) {
  const NodeMap<Index>& last_visit = last_visit_[state];
  for (const NodeId node : nodes) {
    const Index visit = std::clamp(last_visit.guess(node), next_level_begin_, dag_.size() - 1);
    __builtin_prefetch(next_level_walks_.data() + (visit - next_level_begin_));
    if (dag_.keeps_links()) __builtin_prefetch(&dag_.visit(visit));
  }
}

void BreadthFirstSearch::expand(Index from) {
  const ProductState product_state = dag_.visit(from).product_state();
  if (is_bidirectional_ && !bidirectional_.can_reach_target_in_time(product_state, length_ - 1))
    return;
  product_.for_each_run(product_state, branching_, [&](auto nodes, const Run& run) {
    const NodeSet& full = full_[run.next];
    if (next_level_walks_.size() > kVisitsInCache) prefetch_shared(nodes, run.next);
    for (const auto& node : nodes) {
      if (!full.contains(node))
        admit(from, product_state.node, run.step(nodes, &node - nodes.data()), run.next);
    }
  });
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

// Takes a step into a product state that is not full, and returns its visit.
inline Index BreadthFirstSearch::enter(Index from, const Step& step, ProductState to) {
  const bool is_shared = !request_.quota.is_one_path();
  if (!is_shared) full_[to.state].insert(to.node);
  const Index visit =
      is_shared ? admit_shared(to, frontier_walks_[from - frontier_begin_]) : dag_.add_visit(to);
  dag_.add_link(from, step, visit);
  return visit;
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

// Adds `walks` to the visit of this product state in the next level, which it creates if need be.
Index BreadthFirstSearch::admit_shared(ProductState product_state, const Count& walks) {
  const auto [visit, is_first] = last_visit_[product_state.state].insert(product_state.node);
  if (is_first || visit < next_level_begin_) {
    quota_used_.push_back(is_first ? 0 : quota_used_[visit]);
    next_level_walks_.emplace_back();
    visit = dag_.add_visit(product_state);
  }
  Count& all = next_level_walks_[visit - next_level_begin_];
  all += walks;
  const Quota& quota = request_.quota;
  if (quota.counts_paths() && all.saturated() >= quota.k - quota_used_[visit]) {
    all = Count(quota.k - quota_used_[visit]);
    full_[product_state.state].insert(product_state.node);
  }
  return visit;
}

// Charges the visits that are not yet reported to the quotas of their product states.
void BreadthFirstSearch::close_visits() {
  const Quota& quota = request_.quota;
  for (Index visit = next_to_report_; visit < dag_.size(); ++visit) {
    Count& walks = next_level_walks_[visit - next_level_begin_];
    if (!request_.exact_counts) walks = Count(walks.saturated());
    big_bytes_ += walks.extra_bytes();
    quota_used_[visit] += quota.counts_paths() ? walks.saturated() : 1;
    if (quota_used_[visit] == quota.k)
      full_[dag_.visit(visit).state].insert(dag_.visit(visit).node);
    context_.spend(1);
  }
  // Reserve memory for the large counts of two levels, since two exist at a time.
  if (2 * big_bytes_ > big_counts_.size()) big_counts_.resize(2 * big_bytes_);
}

void BreadthFirstSearch::report_some() {
  if (request_.quota.is_one_path()) {
    constexpr Index kMostReported = 1024;
    const Count one(1);
    const Index last = std::min(dag_.size(), next_to_report_ + kMostReported);
    for (; next_to_report_ < last; ++next_to_report_) report(next_to_report_, length_, one);
  } else if (length_ < first_new_length_) {
    next_to_report_ = dag_.size();
  } else {
    for (; next_to_report_ < dag_.size(); ++next_to_report_) {
      report(next_to_report_, length_, next_level_walks_[next_to_report_ - next_level_begin_]);
      context_.spend(1);
    }
  }
}

}  // namespace pathfinder::pathmodes
