#include "pathmodes/walks/edge_sweep.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace pathfinder::pathmodes {
namespace {

constexpr Branching kBranching = Branching::kNondeterministic;

/// The pass takes turns between its lanes, which is slow if they are many.
constexpr std::size_t kMostLanes = 8;

bool has(std::span<const NodeId> nodes, NodeId node) {
  return std::binary_search(nodes.begin(), nodes.end(), node);
}

}  // namespace

EdgeSweep::EdgeSweep(Product& product, WalkDag& dag, std::uint64_t max_length,
                     SearchContext& context)
    : product_(product),
      succession_(*product.succession()),
      threshold_(succession_.threshold().value()),
      dag_(dag),
      max_length_(static_cast<Index>(std::min<std::uint64_t>(max_length, kNone - 1))),
      context_(context),
      pending_(&context.budget),
      found_(&context.budget) {}

std::optional<std::uint64_t> EdgeSweep::plan() {
  // First steps are read from rows, so the initial state has lanes only if walks return to it.
  states_.clear();
  const auto add_state = [&](const Transition& transition) {
    if (std::ranges::count(states_, transition.move.next) == 0)
      states_.push_back(transition.move.next);
  };
  std::ranges::for_each(product_.transitions(Automaton::kInitial, kBranching), add_state);
  lanes_.clear();
  node_bound_ = 0;
  std::uint64_t edges = 0;
  for (std::size_t i = 0; i < states_.size(); ++i) {
    for (const Transition& transition : product_.transitions(states_[i], kBranching)) {
      const std::optional<Stream> stream = transition.edges->stream();
      if (!stream || lanes_.size() == kMostLanes) return {};
      lanes_.push_back({states_[i], &transition, *stream});
      node_bound_ = std::max(node_bound_, stream->node_bound);
      edges += stream->keys.size();
      add_state(transition);
    }
  }
  constexpr std::size_t kShareOfFreeMemory = 8;
  const std::uint64_t labels = states_.size() * node_bound_;
  if (labels * (sizeof(Length) + sizeof(Index)) > context_.budget.available() / kShareOfFreeMemory)
    return {};
  for (const State state : states_) {
    while (labels_.size() <= state) labels_.emplace_back(&context_.budget);
  }
  return edges + labels;
}

// Such a step, say one that arrives before it departs, matters even if it shortens no walk.
bool EdgeSweep::goes_back(const Word* record) const noexcept {
  const Word key = record[threshold_.key_word];
  const Memory memory = succession_.memory_of({.record = record});
  return key != 0 && memory != 0 && threshold_.floor(memory) < threshold_.rank(key);
}

bool EdgeSweep::has_edge_that_goes_back() {
  if (threshold_.memory_is_key) return false;
  return std::ranges::any_of(lanes_, [this](const Lane& lane) {
    for (std::size_t i = 0; i < lane.stream.keys.size(); ++i) {
      if (goes_back(lane.stream.records[i])) return true;
    }
    return false;
  });
}

bool EdgeSweep::run() {
  if (!streams_go_back_) streams_go_back_ = has_edge_that_goes_back();
  if (*streams_go_back_) return false;
  ++context_.counters.sweeps;
  for (const State state : states_) {
    Labels& labels = labels_[state];
    labels.lengths.assign(node_bound_, kUnreached);
    labels.visits.resize(dag_.keeps_links() ? node_bound_ : 0);
    labels.beyond.clear();
    labels.stale.clear();
  }
  for (const Lane& lane : lanes_) {
    if (!lane.stream.stale.empty()) labels_[lane.from].stale.push_back(lane.stream.stale);
  }
  pending_.clear();
  found_.clear();
  now_ = 0;
  has_failed_ = false;
  follow_rows(0, 0, 0, kAboveAll);

  while (!has_failed_) {
    Lane* first = nullptr;
    Word least = kAboveAll;
    Word second = kAboveAll;
    for (Lane& lane : lanes_) {
      const Word rank = next_rank(lane);
      second = std::min(second, std::max(rank, least));
      if (rank < least) first = &lane;
      least = std::min(least, rank);
    }
    if (!pending_.empty() && pending_.front().floor <= least) {
      std::pop_heap(pending_.begin(), pending_.end(), std::greater<>());
      const Pending walk = pending_.back();
      pending_.pop_back();
      activate(walk);
    } else if (first != nullptr) {
      sweep(*first, std::min(second == kAboveAll ? second : second + 1,
                             pending_.empty() ? kAboveAll : pending_.front().floor));
    } else {
      keep_shortest();
      return true;
    }
  }
  return false;
}

std::size_t EdgeSweep::index_of(const Lane& lane, std::size_t turn) const noexcept {
  return threshold_.descends ? lane.stream.keys.size() - 1 - turn : turn;
}

Word EdgeSweep::next_rank(const Lane& lane) const noexcept {
  const std::span<const Word> keys = lane.stream.keys;
  return lane.done == keys.size() ? kAboveAll : threshold_.rank(keys[index_of(lane, lane.done)]);
}

EdgeSweep::Length& EdgeSweep::length_at(ProductState product_state) {
  Labels& labels = labels_[product_state.state];
  if (product_state.node < node_bound_) return labels.lengths[product_state.node];
  return labels.beyond.try_emplace(product_state.node, kUnreached).first->second;
}

// Goes on in the lane for a while, as long as ranks are below `bound`.
void EdgeSweep::sweep(Lane& lane, Word bound) {
  constexpr std::size_t kMostAtOnce = 4096;
  constexpr std::size_t kEdgesPerWork = 8;
  const Stream stream = lane.stream;
  const Succession::Threshold threshold = threshold_;
  const Length* const lengths = labels_[lane.from].lengths.data();
  const Length* const next_lengths = labels_[lane.transition->move.next].lengths.data();
  const std::size_t first = lane.done;
  const std::size_t last = std::min(stream.keys.size(), first + kMostAtOnce);
  const std::size_t stride = threshold.descends ? ~std::size_t{0} : 1;

  std::size_t done = first;
  for (std::size_t edge = index_of(lane, done);
       done < last && threshold.rank(stream.keys[edge]) < bound; edge += stride) {
    ++done;
    if (lengths[stream.sources[edge]] + 1 >= next_lengths[stream.targets[edge]]) continue;
    lane.done = done;
    now_ = threshold.rank(stream.keys[edge]);
    const std::optional<Pending> walk = extend(lane, edge);
    if (!walk) continue;
    const bool is_due = walk->floor <= std::min(next_rank(lane), bound - 1);
    is_due ? activate(*walk) : add_pending(*walk);
    if (has_failed_) return;
    if (!pending_.empty()) bound = std::min(bound, pending_.front().floor);
  }
  lane.done = done;
  now_ = threshold.rank(stream.keys[index_of(lane, done - 1)]);
  context_.spend(1 + (done - first) / kEdgesPerWork);
}

// The best walk to the edge's source, with that edge added. Empty if it may not be.
std::optional<EdgeSweep::Pending> EdgeSweep::extend(const Lane& lane, std::size_t edge) {
  const Stream& stream = lane.stream;
  const Labels& from = labels_[lane.from];
  const NodeId source = stream.sources[edge];
  const Index length = from.lengths[source];
  if (length >= max_length_ || has(stream.stale, source)) return {};
  const Move& move = lane.transition->move;
  const Step step{stream.targets[edge], move.test.labels[0], move.test.inverse, move.test.mark,
                  stream.records[stream.places[edge]]};

  // The record lies anywhere in memory, so it is read only if it must be.
  const Word key = stream.keys[edge];
  const bool key_decides = threshold_.key_decides && product_.has_only_edge_rule();
  if (key == 0 || (!key_decides && !product_.allows(source, step))) return {};
  return Pending{threshold_.floor(threshold_.memory_is_key ? key : succession_.memory_of(step)),
                 step, move.next, dag_.keeps_links() ? from.visits[source] : 0, length + 1};
}

// Whether an edge of this rank or a higher one may have gone by, besides the last.
bool EdgeSweep::has_passed(Word rank) const noexcept {
  if (lanes_.size() != 1) return true;
  const Lane& lane = lanes_.front();
  return lane.done >= 2 && threshold_.rank(lane.stream.keys[index_of(lane, lane.done - 2)]) >= rank;
}

void EdgeSweep::add_pending(const Pending& walk) {
  pending_.push_back(walk);
  std::push_heap(pending_.begin(), pending_.end(), std::greater<>());
}

void EdgeSweep::activate(const Pending& walk) {
  context_.spend(1);
  const ProductState to{walk.step.node, walk.state};
  Length& length = length_at(to);
  if (length <= walk.length) return;
  length = static_cast<Length>(walk.length);
  has_failed_ = has_failed_ || length + 1 == kUnreached;
  const Index visit = dag_.add_visit(to);
  dag_.add_link(walk.from, walk.step, visit);
  found_.push_back({visit, walk.length, walk.from});
  Labels& labels = labels_[to.state];
  if (to.node < labels.visits.size()) labels.visits[to.node] = visit;

  // The streams lack the present edges of a stale node, and some of this rank may have gone by.
  const auto is_stale = [&](std::span<const NodeId> nodes) { return has(nodes, to.node); };
  if (std::ranges::any_of(labels.stale, is_stale)) {
    follow_rows(visit, walk.length, walk.floor, kAboveAll);
  } else if (walk.floor <= now_ && has_passed(walk.floor)) {
    follow_rows(visit, walk.length, walk.floor, now_ + 1);
  }
}

// Extends a walk by its steps that rank from `floor` up to, but not including, `bound`.
void EdgeSweep::follow_rows(Index visit, Index length, Word floor, Word bound) {
  if (length >= max_length_) return;
  const ProductState from = dag_.visit(visit).product_state();
  product_.for_each_whole_run(from, kBranching, [&](auto nodes, const Run& run) {
    const Succession::Range range = threshold_.between(floor, bound, run.records, nodes.size());
    context_.spend(range.last - range.first);
    for (std::size_t i = range.first; i < range.last; ++i) {
      const Step step = run.step(nodes, i);
      has_failed_ = has_failed_ || goes_back(step.record);
      if (Index{length_at({step.node, run.next})} <= length + 1 ||
          !product_.allows(from.node, step))
        continue;
      add_pending(
          {threshold_.floor(succession_.memory_of(step)), step, run.next, visit, length + 1});
    }
  });
}

void EdgeSweep::keep_shortest() {
  std::erase_if(states_, [this](State state) { return !product_.accepts(state); });
  std::erase_if(found_, [this](const Found& found) {
    const NodeId node = dag_.visit(found.visit).node;
    return !product_.accepts(dag_.visit(found.visit).state) ||
           std::ranges::any_of(states_, [&](State state) {
             return length_at({node, state}) < found.length;
           });
  });
  // Walks are read quickest one after another if they differ only in their last steps.
  if (!dag_.keeps_links()) return;
  boost::sort::pdqsort_branchless(found_.begin(), found_.end(), [](const Found& a, const Found& b) {
    return a.parent < b.parent;
  });
}

}  // namespace pathfinder::pathmodes
