#include "pathmodes/costs/table_search.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <utility>

#include "pathmodes/product/distances.hpp"

namespace pathfinder::pathmodes {
namespace {

/// Yen's algorithm keeps a branch for each step of each path, where the enumerator keeps one path.
constexpr std::uint64_t kMostRankedPaths = 10'000;

}  // namespace

TableSearch::TableSearch(const Positions& positions, TableKeeper& keeper, const Request& request,
                         SearchContext& context)
    : request_(request),
      context_(context),
      demand_(positions, keeper, context),
      used_(request.mode.restrictor, context),
      leaves_(&context.budget),
      ends_(context),
      hops_(&context.budget),
      path_(context.budget) {}

bool TableSearch::open(Heading heading, NodeId start, std::optional<NodeId> target,
                       std::uint64_t times) {
  if (request_.mode.k > (target ? kMostRankedPaths : 1)) return false;
  shared_ = demand_.table(times);
  if (shared_ == nullptr) return false;
  ++context_.counters.table_searches;
  ++opened_;
  table_ = &shared_->table();
  heading_ = heading;
  start_ = start;
  target_ = target;
  most_weight_ = request_.max_cost * table_->scale() * kRoundingSlack;
  owes_empty_path_ = request_.matches_empty_path && target.value_or(start) == start;
  owes_current_path_ = false;
  is_ranking_ = false;
  next_leaf_ = trusted_leaves_ = 0;
  leaves_.clear();
  ends_.clear();
  if (target) return search_pair(*target);
  open(near_, heading_, start_);
  return true;
}

// The search from the start leaves out the empty walk, so every walk that it meets has a step.
void TableSearch::open(Side& side, Heading heading, NodeId node) {
  if (!side.search) side.search.emplace(*shared_, context_.budget);
  (*side.search)->open(heading, node, &side == &far_, context_);
  side.origin = {heading, node};
}

TableSearch::Next TableSearch::next_slowly() {
  if (std::exchange(owes_empty_path_, false)) return take_empty_path();
  if (std::exchange(owes_current_path_, false)) return Next::kPath;
  if (is_ranking_ && take_ranked_path()) return Next::kPath;
  return target_ ? Next::kNone : next_in_tree();
}

TableSearch::Next TableSearch::next_in_tree() {
  const Restrictor restrictor = request_.mode.restrictor;
  const bool is_trusted = restrictor == Restrictor::kWalk || table_->has_one_state();
  while (!context_.should_pause()) {
    if (next_leaf_ == leaves_.size()) {
      const double radius = (*near_.search)->radius();
      if (radius == kInfinity || radius > most_weight_) break;
      grow_tree();
      continue;
    }
    take(leaves_[next_leaf_]);
    trusted_leaves_ = ++next_leaf_;
    if (is_trusted && end_ != start_) {
      while (trusted_leaves_ < leaves_.size() && leaves_[trusted_leaves_].node != start_)
        ++trusted_leaves_;
      return Next::kPath;
    }
    if (end_ == start_ && (request_.matches_empty_path || restrictor == Restrictor::kAcyclic))
      continue;
    if (obeys()) return Next::kPath;
    if (!rank_paths(1, weight_, 0)) return Next::kUnsettledEnd;
    if (take_ranked_path()) return Next::kPath;
  }
  return Next::kNone;
}

void TableSearch::grow_tree() {
  SharedTable::Loan& search = *near_.search;
  search.grow(context_);
  leaves_.clear();
  next_leaf_ = trusted_leaves_ = 0;
  for (const auto [weight, vertex] : search->newest()) {
    if (weight == search->cost(vertex) && table_->is_origin(opposite(heading_), vertex))
      leaves_.push_back({weight, table_->node(vertex), vertex});
  }
  const auto is_cheaper = [](const Leaf& a, const Leaf& b) { return a.weight < b.weight; };
  if (!std::is_sorted(leaves_.begin(), leaves_.end(), is_cheaper))
    boost::sort::pdqsort_branchless(leaves_.begin(), leaves_.end(), is_cheaper);
  if (table_->has_one_state()) return;
  std::size_t kept = 0;
  for (const Leaf& leaf : leaves_) {
    if (ends_.insert(leaf.node).is_new) leaves_[kept++] = leaf;
  }
  leaves_.resize(kept);
}

bool TableSearch::search_pair(NodeId target) {
  end_ = target;
  const std::uint64_t k = request_.mode.k - (owes_empty_path_ ? 1 : 0);
  if (k == 0 || (target == start_ && request_.mode.restrictor == Restrictor::kAcyclic)) return true;
  std::uint64_t work = 0;
  const BucketSearch::Reached middle = meet(target, work);
  if (middle.vertex == kNoVertex || middle.cost > most_weight_) return true;
  if (request_.mode.k == 1) {
    join_halves(middle);
    owes_current_path_ = obeys();
  }
  return owes_current_path_ || rank_paths(k, middle.cost, work);
}

// Bidirectional search. The side with the shorter queue grows, until the radii add up to the best
// walk. A side whose end is that of the last pair goes on from where it was.
BucketSearch::Reached TableSearch::meet(NodeId target, std::uint64_t& work) {
  ++context_.counters.bidirectional_searches;
  const std::uint64_t before = context_.work();
  const bool keeps_near = near_.origin == std::pair(heading_, start_);
  if (!keeps_near) open(near_, heading_, start_);
  if (keeps_near || far_.origin != std::pair(opposite(heading_), target))
    open(far_, opposite(heading_), target);

  SharedTable::Loan& near = *near_.search;
  SharedTable::Loan& far = *far_.search;
  BucketSearch::Meeting meeting{keeps_near ? &*near : &*far};
  (keeps_near ? far : near)->meet(meeting);
  while (near->radius() + far->radius() < meeting.best.cost &&
         near->radius() + far->radius() <= most_weight_) {
    const bool grows_near = near->waiting() <= far->waiting();
    meeting.other = grows_near ? &*far : &*near;
    (grows_near ? near : far).grow(context_, &meeting);
  }
  work = context_.work() - before;
  return meeting.best;
}

// It runs from the end, so that the search from the start is its guide.
bool TableSearch::rank_paths(std::uint64_t k, double least, std::uint64_t work) {
  if (!yen_) yen_.emplace(*table_, request_.mode.restrictor, context_);
  is_ranking_ = yen_->open({.heading = opposite(heading_),
                            .origin = end_,
                            .goal = start_,
                            .k = k,
                            .least_cost = least,
                            .most_cost = most_weight_,
                            .guide = &*near_.search,
                            .may_grow_guide = target_.has_value(),
                            .work_so_far = work});
  return is_ranking_;
}

TableSearch::Next TableSearch::take_empty_path() {
  hops_.clear();
  take({0, start_, kNoVertex});
  return Next::kPath;
}

bool TableSearch::take_ranked_path() {
  const std::span<const CostTable::Arc* const> arcs = yen_->next();
  is_ranking_ = !arcs.empty();
  if (!is_ranking_) return false;
  hops_.clear();
  take({0, end_, kNoVertex});
  NodeId to = end_;
  for (const CostTable::Arc* const arc : arcs) {
    hops_.push_back({arc, std::exchange(to, table_->node(arc->head))});
    weight_ += arc->weight;
  }
  std::ranges::reverse(hops_);
  return true;
}

void TableSearch::trace(Vertex vertex) {
  hops_.clear();
  const BucketSearch& search = **near_.search;
  const CostTable::Arc* const arcs = table_->rows(heading_).arcs;
  for (; vertex != kNoVertex; vertex = search.link(vertex).parent)
    hops_.push_back({&arcs[search.link(vertex).arc], table_->node(vertex)});
  std::ranges::reverse(hops_);
}

void TableSearch::join_halves(BucketSearch::Reached middle) {
  trace(middle.vertex);
  const BucketSearch& far = **far_.search;
  const CostTable::Arc* const arcs = table_->rows(opposite(heading_)).arcs;
  for (auto link = far.link(middle.vertex); link.arc != BucketSearch::kNoArc;
       link = far.link(link.parent)) {
    hops_.push_back({&arcs[link.arc], table_->node(link.parent)});
  }
  take({middle.cost, end_, kNoVertex});
}

bool TableSearch::obeys() {
  return request_.mode.restrictor == Restrictor::kWalk || used_.obeys(path());
}

const Path& TableSearch::path() {
  if (leaf_ != kNoVertex) trace(leaf_);
  context_.spend(hops_.size());
  path_.start = start_;
  path_.steps.resize(hops_.size());
  std::ranges::transform(hops_, path_.steps.begin(), [this](const Hop& hop) {
    return table_->step(heading_, hop.arc->step, hop.to);
  });
  return path_;
}

double TableSearch::weight_in_order() {
  const bool is_forward = heading_ == Heading::kForward;
  if (leaf_ != kNoVertex && is_forward) return weight_;
  if (leaf_ != kNoVertex) trace(leaf_);
  double sum = 0;
  for (std::size_t i = 0; i < hops_.size(); ++i)
    sum += hops_[is_forward ? i : hops_.size() - 1 - i].arc->weight;
  return sum;
}

TableSearch::TreeStep TableSearch::tree_step(Vertex vertex) const noexcept {
  const BucketSearch::Link link = (*near_.search)->link(vertex);
  const CostTable::Arc& arc = table_->rows(heading_).arcs[link.arc];
  const NodeId from = link.parent == kNoVertex ? start_ : table_->node(link.parent);
  return {link.parent, arc.weight,
          PathEdge::of(from, table_->step(heading_, arc.step, table_->node(vertex)), heading_)};
}

}  // namespace pathfinder::pathmodes
