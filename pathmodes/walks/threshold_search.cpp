#include "pathmodes/walks/threshold_search.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

namespace pathfinder::pathmodes {

bool ThresholdSearch::serves(const Product& product, const WalkRequest& request,
                             const Tuning& tuning) {
  return tuning.shortcuts && product.succession() != nullptr && product.succession()->threshold() &&
         !product.weighted() && request.quota.is_one_path() && request.max_cost == kInfinity;
}

ThresholdSearch::ThresholdSearch(Product& product, const WalkRequest& request,
                                 SearchContext& context)
    : WalkSearch(product, request, nullptr, context),
      succession_(*product.succession()),
      threshold_(succession_.threshold().value()),
      watermarks_(context),
      frontier_(&context.budget),
      next_level_(&context.budget),
      candidates_(&context.budget),
      sweep_(product, dag_, request.max_length, context) {
  ++context.counters.dominance_searches;
}

void ThresholdSearch::start(NodeId start, std::optional<NodeId> /*target*/) {
  work_at_start_ = context_.work();
  work_before_sweep_ = 0;
  for (const Transition& transition : product_.transitions(Automaton::kInitial, branching_))
    work_before_sweep_ += transition.edges->size().edges / context_.tuning.swept_edges_per_work;
  next_swept_.reset();
  watermarks_.clear();
  watermarks_[Automaton::kInitial].insert(start, 0);
  frontier_.clear();
  next_to_expand_ = length_ = 0;
  const Index visit = dag_.add_visit({start});
  next_level_.assign(1, {start, 0, kAboveAll, Automaton::kInitial, visit});
  report(visit, 0, Count(1));
}

bool ThresholdSearch::try_to_sweep() {
  const std::uint64_t work = context_.work() - work_at_start_;
  if (work <= work_before_sweep_) return false;
  const std::optional<std::uint64_t> edges = sweep_.plan();
  // With no streams yet, look again later: they come with the arrays.
  work_before_sweep_ = edges ? *edges / context_.tuning.swept_edges_per_work : work + work / 4;
  if (work <= work_before_sweep_ || !edges) return false;
  work_before_sweep_ = kUnbounded;
  if (sweep_.run()) next_swept_ = 0;
  return next_swept_.has_value();
}

// An end that the search had reported before the sweep is not given again, as its quota is filled.
bool ThresholdSearch::report_swept() {
  std::array<Index, 256> visits;
  const std::span<const EdgeSweep::Found> left = sweep_.found().subspan(*next_swept_);
  const std::size_t size = std::min(left.size(), visits.size());
  for (std::size_t i = 0; i < size; ++i) visits[i] = left[i].visit;
  dag_.prefetch_walks(std::span(visits).first(size));
  const Count one(1);
  for (const EdgeSweep::Found& found : left.first(size)) report(found.visit, found.length, one);
  *next_swept_ += size;
  context_.spend(size);
  return !left.empty();
}

bool ThresholdSearch::advance() {
  if (next_swept_) return report_swept();
  if (next_to_expand_ == frontier_.size()) {
    if (next_level_.empty() || length_ == request_.max_length) return false;
    frontier_.swap(next_level_);
    next_level_.clear();
    next_to_expand_ = 0;
    ++length_;
    if (frontier_.size() > Product::kPrefetched) {
      for (const Transition& transition : product_.transitions(frontier_[0].state, branching_))
        transition.edges->expect(frontier_.size());
    }
  }

  if (try_to_sweep()) return true;

  // The rows of a chunk are fetched together, and then the watermarks of all their steps.
  const std::size_t last = std::min(frontier_.size(), next_to_expand_ + Product::kPrefetched);
  if (last < frontier_.size())
    product_.prefetch(std::span<const Walk>(frontier_).subspan(last), branching_);
  candidates_.clear();
  while (next_to_expand_ < last) read_steps(static_cast<Index>(next_to_expand_++));
  for (const Candidate& candidate : candidates_) offer(candidate);
  return true;
}

void ThresholdSearch::read_steps(Index from) {
  const Walk& walk = frontier_[from];
  Word watermark = 0;
  product_.for_each_whole_run(walk.product_state(), branching_, [&](auto nodes, const Run& run) {
    const auto [first, last, is_exact] =
        threshold_.between(walk.floor, walk.ceiling, run.records, nodes.size());
    const NodeMap<Word>& watermarks = watermarks_[run.next];
    for (std::size_t i = first; i < last; ++i) {
      const Step step = run.step(nodes, i);
      watermarks.prefetch(step.node);
      candidates_.push_back({step, threshold_.floor(succession_.memory_of(step)), run.next, from});
    }
    context_.spend(last - first);
    if (threshold_.descends ? last == nodes.size() : first == 0) return;
    const Word* const below_floor = run.records[threshold_.descends ? last : first - 1];
    watermark = std::max(watermark, threshold_.rank(below_floor[threshold_.key_word]) + 1);
  });

  // No step ranks between this and the floor, so a walk with a floor there would take none.
  Word& known = watermarks_[walk.state].insert(walk.node).value;
  known = std::min(known, watermark);
}

void ThresholdSearch::offer(const Candidate& candidate) {
  const auto& [step, floor, state, from] = candidate;
  NodeMap<Word>& watermarks = watermarks_[state];
  const Word* const known = watermarks.find(step.node);
  if (known != nullptr && *known <= floor) return;
  const Walk& walk = frontier_[from];
  if (!product_.allows(walk.node, step)) return;

  const bool is_first = known == nullptr;
  const Word ceiling = std::exchange(watermarks.insert(step.node, kAboveAll).value, floor);
  const Index visit = is_first || dag_.keeps_links() ? dag_.add_visit({step.node, state}) : kNone;
  dag_.add_link(walk.visit, step, visit);
  next_level_.push_back({step.node, floor, ceiling, state, visit});
  if (is_first) report(visit, length_, Count(1));
}

}  // namespace pathfinder::pathmodes
