#include "pathmodes/costs/yen_search.hpp"

#include <algorithm>

#include "pathmodes/costs/min_heap.hpp"

namespace pathfinder::pathmodes {

using min_heap::pop;
using min_heap::push;

YenSearch::YenSearch(const CostTable& table, Restrictor restrictor, SearchContext& context)
    : table_(table),
      context_(context),
      // With one state, a walk breaks the restrictor only by turning back at its fork.
      breaks_are_few_(table.has_one_state() || restrictor == Restrictor::kWalk),
      walks_(&context.budget),
      arcs_(&context.budget),
      branches_(&context.budget),
      found_(&context.budget),
      used_(restrictor, context),
      prefix_costs_(&context.budget),
      taken_(&context.budget),
      visits_(&context.budget),
      candidates_(&context.budget),
      least_costs_(context) {}

bool YenSearch::open(const Request& request) {
  ++context_.counters.yen_searches;
  request_ = request;
  rows_ = table_.rows(request.heading);
  work_at_start_ = context_.work();
  guide_work_ = broken_walks_ = given_ = 0;
  walks_.clear();
  arcs_.clear();
  found_.clear();
  follow(kNone);
  branches_.assign(1, {request.least_cost, kNone, 0, kNone, 0});

  constexpr std::size_t kBytesPerLongPath = 256 * 1024;
  if (breaks_are_few_ && request.k <= context_.budget.available() / kBytesPerLongPath) return true;
  constexpr std::uint64_t kPatiencePerWalk = 8;
  constexpr std::size_t kRoomToGrow = 4;
  const std::uint64_t most_broken = request.k * context_.tuning.patience / kPatiencePerWalk;
  while (has_more()) {
    const std::size_t bytes = branches_.size() * sizeof(Branch) + arcs_.size() * sizeof(void*);
    if (bytes * kRoomToGrow > context_.budget.available()) return false;
    if (!breaks_are_few_ && broken_walks_ > most_broken) return false;
    take_cheapest_branch();
  }
  return true;
}

std::span<const YenSearch::Arc* const> YenSearch::next() {
  while (given_ == found_.size() && has_more()) take_cheapest_branch();
  if (given_ == found_.size()) return {};
  return arcs_of(found_[given_++]);
}

void YenSearch::take_cheapest_branch() {
  const Branch branch = pop(branches_);
  if (branch.cheapest == kNone) {
    grow_guide(branch.bound);
    search(branch);
  } else if (split(branch.cheapest)) {
    found_.push_back(branch.cheapest);
  } else {
    ++broken_walks_;
  }
}

bool YenSearch::is_goal(Vertex vertex) const noexcept {
  return table_.node(vertex) == request_.goal &&
         table_.is_origin(opposite(request_.heading), vertex);
}

double YenSearch::at_least(Vertex vertex) const noexcept {
  return is_goal(vertex) ? 0 : (*request_.guide)->at_least(vertex);
}

// A SIMPLE path may end where it began. Neither it nor an ACYCLIC one may pass through its end.
bool YenSearch::must_stop_at(NodeId node) const noexcept {
  return used_.uses_nodes() && node == request_.goal;
}

bool YenSearch::is_blocked(NodeId from, const Arc& arc, Index fork) const {
  const NodeId to = table_.node(arc.head);
  if (must_stop_at(to)) return !is_goal(arc.head);
  return used_.blocks(from, table_.step(request_.heading, arc.step, to), fork);
}

// The guide is many times quicker than A* for each arc.
void YenSearch::grow_guide(double bound) {
  constexpr std::uint64_t kShareOfWork = 8;
  SharedTable::Loan& guide = *request_.guide;
  const std::uint64_t before = context_.work();
  const std::uint64_t earned =
      kShareOfWork * (request_.work_so_far + before - work_at_start_ - guide_work_);
  while (request_.may_grow_guide && guide->radius() <= bound &&
         guide_work_ + context_.work() - before < earned) {
    guide.grow(context_);
  }
  guide_work_ += context_.work() - before;
}

void YenSearch::follow(Index walk) {
  followed_ = walk;
  used_.reset(request_.origin);
  prefix_costs_.assign(1, 0);
  if (walk == kNone) return;
  context_.spend(walks_[walk].length);
  NodeId from = request_.origin;
  for (const Arc* const arc : arcs_of(walk)) {
    if (is_blocked(from, *arc, static_cast<Index>(prefix_costs_.size() - 1))) return;
    const NodeId to = table_.node(arc->head);
    used_.push(from, table_.step(request_.heading, arc->step, to));
    prefix_costs_.push_back(prefix_costs_.back() + arc->weight);
    from = to;
  }
}

// Calls `visit(node, arc)` for each arc out of the fork that the branch has not left to others: the
// walk's own, and those that the walks before it took at the same fork.
template <typename Visitor>
void YenSearch::for_each_way_out(Index walk, Index fork, Visitor visit) {
  taken_.clear();
  for (Index each = walk; each != kNone; each = walks_[each].parent) {
    if (fork < walks_[each].length) taken_.push_back(arcs_of(each)[fork]);
    if (walks_[each].fork != fork) break;
  }
  std::sort(taken_.begin(), taken_.end());
  const auto leave = [&](Vertex vertex) {
    context_.spend(rows_.of(vertex).size() + taken_.size());
    for (const Arc& arc : rows_.of(vertex)) {
      if (!std::binary_search(taken_.begin(), taken_.end(), &arc)) visit(table_.node(vertex), arc);
    }
  };
  if (fork == 0) {
    std::ranges::for_each(table_.origins(request_.heading, request_.origin), leave);
  } else if (const Vertex vertex = arcs_of(walk)[fork - 1]->head;
             !must_stop_at(table_.node(vertex))) {
    leave(vertex);
  }
}

// Returns whether the walk obeys the restrictor.
bool YenSearch::split(Index walk) {
  follow(walk);
  const bool obeys = prefix_costs_.size() > walks_[walk].length;
  if (obeys && found_.size() + 1 == request_.k) return true;
  for (Index fork = walks_[walk].fork; fork < prefix_costs_.size(); ++fork) {
    double rest = kInfinity;
    for_each_way_out(walk, fork, [&](NodeId node, const Arc& arc) {
      const double least = arc.weight + at_least(arc.head);
      if (least < rest && !is_blocked(node, arc, fork)) rest = least;
    });
    const double bound = prefix_costs_[fork] + rest;
    if (bound != kInfinity && bound <= request_.most_cost)
      push(branches_, {bound, walk, fork, kNone, 0});
  }
  return obeys;
}

// Puts the branch back with its cheapest walk. A branch that is cut off from the goal would take a
// search of the whole graph. So once it is no longer the cheapest, it goes back with just a better
// bound, and has twice the patience the next time.
void YenSearch::search(Branch branch) {
  constexpr std::uint32_t kMostAttempts = 40;
  if (followed_ != branch.walk) follow(branch.walk);
  visits_.clear();
  candidates_.clear();
  least_costs_.clear();
  for_each_way_out(branch.walk, branch.fork, [&](NodeId node, const Arc& arc) {
    offer(kNone, node, prefix_costs_[branch.fork], arc, branch.fork);
  });

  const std::uint64_t deadline =
      context_.work() + (context_.tuning.patience << std::min(branch.attempts++, kMostAttempts));
  while (!candidates_.empty()) {
    const Candidate candidate = pop(candidates_);
    const Visit visit = visits_[candidate.visit];
    const Vertex vertex = visit.arc->head;
    if (visit.cost > *least_costs_.find(vertex)) continue;
    branch.bound = candidate.key;
    if (is_goal(vertex)) {
      branch.cheapest = add_walk(branch, candidate.visit);
      return push(branches_, branch);
    }
    if (context_.work() > deadline && !branches_.empty() && branch.bound > branches_.front().bound)
      return push(branches_, branch);
    expand(candidate.visit, branch.fork);
  }
}

// The guide's own way on is offered last, and so is taken first of its equals. Otherwise the search
// would wander over all that costs nothing.
void YenSearch::expand(Index visit, Index fork) {
  const double cost = visits_[visit].cost;
  const Vertex vertex = visits_[visit].arc->head;
  const Vertex guided = (*request_.guide)->link(vertex).parent;
  context_.spend(rows_.of(vertex).size() + 1);
  for (const bool is_last : {false, true}) {
    for (const Arc& arc : rows_.of(vertex)) {
      if ((guided == kNoVertex ? is_goal(arc.head) : arc.head == guided) == is_last)
        offer(visit, table_.node(vertex), cost, arc, fork);
    }
  }
}

void YenSearch::offer(Index from, NodeId node, double cost, const Arc& arc, Index fork) {
  cost += arc.weight;
  const double key = cost + at_least(arc.head);
  if (key == kInfinity || key > request_.most_cost) return;
  double& least = least_costs_.insert(arc.head, kInfinity).value;
  if (cost >= least || is_blocked(node, arc, fork)) return;
  least = cost;
  push(candidates_, {key, next_index(visits_.size())});
  visits_.push_back({cost, &arc, from});
}

Index YenSearch::add_walk(const Branch& branch, Index last_visit) {
  const std::size_t first = arcs_.size();
  for (Index visit = last_visit; visit != kNone; visit = visits_[visit].from)
    arcs_.push_back(visits_[visit].arc);
  for (Index step = branch.fork; step-- > 0;) {
    const Arc* const arc = arcs_of(branch.walk)[step];
    arcs_.push_back(arc);
  }
  std::reverse(arcs_.begin() + static_cast<std::ptrdiff_t>(first), arcs_.end());
  walks_.push_back({branch.walk, branch.fork, first, arcs_.size() - first});
  return next_index(walks_.size() - 1);
}

}  // namespace pathfinder::pathmodes
