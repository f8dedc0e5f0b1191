#include "pathmodes/walks/layered_search.hpp"

#include <algorithm>

namespace pathfinder::pathmodes {
namespace {

// Visits are expanded so many at a time: their rows are fetched together, and LIMIT can stop a
// search for one path in the middle of a level.
constexpr Index kChunk = Product::kPrefetched;

// A level with more visits than this outgrows the processor's cache.
constexpr std::size_t kVisitsInCache = 16'384;

}  // namespace

LayeredSearch::LayeredSearch(Product& product, Product& opposite, const WalkRequest& request,
                             SearchContext& context)
    : WalkSearch(product, request, context),
      full_(context),
      last_visit_(context),
      spent_(&context.budget),
      frontier_walks_(&context.budget),
      newest_walks_(&context.budget),
      big_counts_(context.budget),
      meeting_(product, opposite, context),
      bottom_up_(product, full_, request.quota, context) {}

void LayeredSearch::start(NodeId start, std::optional<NodeId> target) {
  meets_ = target && context_.tuning.shortcuts;
  // Each further group takes in far more of the graph, and a LIMIT may never come to it.
  const bool in_stages =
      meets_ && request_.eager && request_.readable && !request_.quota.counts_paths();
  stage_ = in_stages ? 1 : request_.quota.k;
  first_new_length_ = 0;
  begin_stage(start);
}

void LayeredSearch::begin_stage(NodeId start) {
  frontier_ = newest_ = expanded_ = reported_ = length_ = 0;
  has_open_visits_ = false;
  full_.clear();
  if (meets_) meeting_.open(*target(), {request_.quota.unit, stage_}, request_.max_length);

  if (request_.quota.is_one_path()) {
    full_[Automaton::kInitial].insert(start);
    dag_.add_visit({start});
    return;
  }
  last_visit_.clear();
  spent_.clear();
  newest_walks_.clear();
  big_bytes_ = 0;
  admit_shared({start}, Count(1));
  close_visits();
}

// Searches again for twice as many groups, so all stages together cost about what the last two do.
bool LayeredSearch::next_stage() {
  if (stage_ == request_.quota.k || !meeting_.has_met()) return false;
  ++context_.counters.stages;
  stage_ += std::min(stage_, request_.quota.k - stage_);
  first_new_length_ = static_cast<Index>(meeting_.longest()) + 1;
  const NodeId start = dag_.visit(0).node;
  clear_dag();
  begin_stage(start);
  return true;
}

bool LayeredSearch::advance() {
  if (!has_open_visits_ && reported_ < dag_.size()) {
    report_some();
    return true;
  }
  if (expanded_ == newest_ && !begin_level()) return next_stage();
  expand_some();
  if (request_.quota.is_one_path()) return true;
  // As a rule, all the walks into a visit are known only when the whole frontier is expanded.
  const bool are_known = is_bottom_up_ && bottom_up_.finishes_nodes();
  has_open_visits_ = !are_known && expanded_ < newest_;
  if (!has_open_visits_) close_visits();
  return true;
}

bool LayeredSearch::begin_level() {
  if (newest_ == dag_.size() || length_ == request_.max_length) return false;
  frontier_ = newest_;
  newest_ = dag_.size();
  frontier_walks_.swap(newest_walks_);
  newest_walks_.clear();
  big_bytes_ = 0;
  const std::span<const WalkDag::Visit> frontier = dag_.visits(frontier_, newest_);
  if (meets_) meeting_.approach(frontier, frontier_walks_, length_);
  is_bottom_up_ =
      context_.tuning.shortcuts && !meets_ && bottom_up_.open(frontier, frontier_, branching_);
  if (frontier.size() > kChunk && !meets_ && !is_bottom_up_) {
    for (const Exit& exit : product_.exits(frontier[0].state, branching_)) {
      exit.edges->expect(frontier.size());
    }
  }
  ++length_;
  return true;
}

void LayeredSearch::expand_some() {
  if (is_bottom_up_) {
    const auto offer = [this](auto... arguments) { admit(arguments...); };
    if (!bottom_up_.expand_some(offer)) expanded_ = newest_;
    return;
  }
  const Index last = std::min(newest_, expanded_ + kChunk);
  if (last - expanded_ == kChunk && !meets_) {
    product_.prefetch(dag_.visits(expanded_, last), branching_);
  }
  while (expanded_ < last) expand(expanded_++);
}

// Starts to load what `admit_shared` will change, so that the cache misses of a row overlap.
template <typename Nodes>
void LayeredSearch::prefetch_shared(Nodes nodes, State state) {
  const NodeMap<Index>& last_visit = last_visit_[state];
  for (const NodeId node : nodes) {
    const Index visit = std::clamp(last_visit.guess(node), newest_, dag_.size() - 1);
    __builtin_prefetch(newest_walks_.data() + (visit - newest_));
    if (dag_.keeps_links()) __builtin_prefetch(&dag_.visit(visit));
  }
}

void LayeredSearch::expand(Index from) {
  const Place place = dag_.visit(from).place();
  if (meets_ && !meeting_.is_in_time(place, length_ - 1)) return;
  product_.for_each_run(place, branching_, [&](auto nodes, Label label, bool inverse, State state) {
    const NodeSet& full = full_[state];
    if (newest_walks_.size() > kVisitsInCache) prefetch_shared(nodes, state);
    for (const NodeId node : nodes) {
      if (!full.contains(node)) admit(from, place.node, {node, label, inverse}, state);
    }
  });
}

void LayeredSearch::admit(Index from, NodeId from_node, const Step& step, State state) {
  const Place to{step.node, state};
  if (meets_ && !meeting_.is_in_time(to, length_)) return;
  if (!product_.allows(from_node, step)) {
    // A node that is forbidden whatever the step need not be tried again.
    if (product_.weighs_by_next_node()) full_[to.state].insert(to.node);
  } else if (request_.quota.is_one_path()) {
    full_[to.state].insert(to.node);
    dag_.add_link(from, step, dag_.add_visit(to));
  } else {
    dag_.add_link(from, step, admit_shared(to, frontier_walks_[from - frontier_]));
  }
}

// All the walks that come to a place at one level share a visit.
Index LayeredSearch::admit_shared(Place place, const Count& walks) {
  const auto [visit, is_first] = last_visit_[place.state].insert(place.node);
  if (is_first || visit < newest_) {
    spent_.push_back(is_first ? 0 : spent_[visit]);
    newest_walks_.emplace_back();
    visit = dag_.add_visit(place);
  }
  Count& all = newest_walks_[visit - newest_];
  all += walks;
  const Quota& quota = request_.quota;
  if (quota.counts_paths() && all.saturated() >= quota.k - spent_[visit]) {
    all = Count(quota.k - spent_[visit]);
    full_[place.state].insert(place.node);
  }
  return visit;
}

// Charges the visits that are not yet reported to the quotas of their places.
void LayeredSearch::close_visits() {
  const Quota& quota = request_.quota;
  for (Index visit = reported_; visit < dag_.size(); ++visit) {
    Count& walks = newest_walks_[visit - newest_];
    if (!request_.exact_counts) walks = Count(walks.saturated());
    big_bytes_ += walks.extra_bytes();
    spent_[visit] += quota.counts_paths() ? walks.saturated() : 1;
    if (spent_[visit] == quota.k) full_[dag_.visit(visit).state].insert(dag_.visit(visit).node);
    context_.spend(1);
  }
  // The next level is about as large, and exists beside this one.
  if (2 * big_bytes_ > big_counts_.size()) big_counts_.resize(2 * big_bytes_);
}

void LayeredSearch::report_some() {
  if (request_.quota.is_one_path()) {
    constexpr Index kMostReported = 1024;
    const Count one(1);
    const Index last = std::min(dag_.size(), reported_ + kMostReported);
    for (; reported_ < last; ++reported_) report(reported_, length_, one);
  } else if (length_ < first_new_length_) {
    reported_ = dag_.size();
  } else {
    for (; reported_ < dag_.size(); ++reported_) {
      report(reported_, length_, newest_walks_[reported_ - newest_]);
      context_.spend(1);
    }
  }
}

}  // namespace pathfinder::pathmodes
