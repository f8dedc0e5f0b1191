#include "pathmodes/walks/edge_sweep.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace pathfinder::pathmodes {
namespace {

constexpr Word kAboveAll = ~Word{0};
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
  std::vector<State> states;
  const auto add_state = [&](const Transition& transition) {
    if (std::ranges::count(states, transition.move.next) == 0)
      states.push_back(transition.move.next);
  };
  std::ranges::for_each(product_.transitions(Automaton::kInitial, kBranching), add_state);
  lanes_.clear();
  node_bound_ = 0;
  std::uint64_t edges = 0;
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (const Transition& transition : product_.transitions(states[i], kBranching)) {
      const std::optional<Stream> stream = transition.edges->stream();
      if (!stream || lanes_.size() == kMostLanes) return {};
      lanes_.push_back({states[i], &transition, *stream});
      node_bound_ = std::max(node_bound_, stream->node_bound);
      edges += stream->keys.size();
      add_state(transition);
    }
  }
  constexpr std::size_t kShareOfFreeMemory = 8;
  const std::uint64_t labels = states.size() * node_bound_;
  if (labels * 2 * sizeof(Index) > context_.budget.available() / kShareOfFreeMemory) return {};
  for (const State state : states) labels_.try_emplace(state, &context_.budget);
  return edges + labels;
}

bool EdgeSweep::run() {
  ++context_.counters.sweeps;
  for (auto& [state, labels] : labels_) {
    labels.lengths.assign(node_bound_, kNone);
    labels.visits.resize(dag_.keeps_links() ? node_bound_ : 0);
    labels.beyond.clear();
    labels.stale.clear();
  }
  for (const Lane& lane : lanes_) {
    if (!lane.stream.stale.empty()) labels_.at(lane.from).stale.push_back(lane.stream.stale);
  }
  pending_.clear();
  found_.clear();
  now_ = 0;
  goes_back_ = false;
  follow_rows(0, 0, 0, kAboveAll);

  while (!goes_back_) {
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
      return true;
    }
  }
  return false;
}

std::size_t EdgeSweep::next_index(const Lane& lane) const noexcept {
  return threshold_.descends ? lane.stream.keys.size() - 1 - lane.done : lane.done;
}

Word EdgeSweep::next_rank(const Lane& lane) const noexcept {
  const std::span<const Word> keys = lane.stream.keys;
  return lane.done == keys.size() ? kAboveAll : threshold_.rank(keys[next_index(lane)]);
}

Index& EdgeSweep::length_at(ProductState product_state) {
  Labels& labels = labels_.at(product_state.state);
  if (product_state.node < node_bound_) return labels.lengths[product_state.node];
  return labels.beyond.try_emplace(product_state.node, kNone).first->second;
}

// Goes on in the lane, while ranks are below `bound`, to the first edge that shortens a walk.
void EdgeSweep::sweep(Lane& lane, Word bound) {
  constexpr std::size_t kMostAtOnce = 4096;
  constexpr std::size_t kEdgesPerWork = 8;
  const Stream& stream = lane.stream;
  const Move& move = lane.transition->move;
  const Labels& from = labels_.at(lane.from);
  const Index* const lengths = from.lengths.data();
  const Index* const next_lengths = labels_.at(move.next).lengths.data();
  const std::size_t most = std::min(stream.keys.size() - lane.done, kMostAtOnce);
  const std::size_t stride = threshold_.descends ? ~std::size_t{0} : 1;

  std::size_t edge = next_index(lane);
  std::size_t passed = 0;
  bool shortens = false;
  for (; passed < most && threshold_.rank(stream.keys[edge]) < bound; ++passed, edge += stride) {
    constexpr std::size_t kAhead = 24;
    if (passed + kAhead < most) {
      __builtin_prefetch(lengths + stream.sources[edge + kAhead * stride]);
      __builtin_prefetch(next_lengths + stream.targets[edge + kAhead * stride]);
    }
    shortens = lengths[stream.sources[edge]] + 1 < next_lengths[stream.targets[edge]];
    if (shortens) break;
  }
  lane.done += passed + (shortens ? 1 : 0);
  context_.spend(1 + passed / kEdgesPerWork);
  const Word key = stream.keys[shortens ? edge : edge - stride];
  now_ = threshold_.rank(key);
  if (!shortens) return;

  const NodeId source = stream.sources[edge];
  if (lengths[source] >= max_length_ || has(stream.stale, source)) return;
  const Step step{stream.targets[edge], move.test.labels[0], move.test.inverse,
                  stream.records[stream.places[edge]]};
  // The record lies anywhere in memory, so it is read only if it must be.
  const bool key_decides = threshold_.key_decides && !product_.has_triple_rule();
  if (key_decides ? key == 0 : !product_.allows(source, step)) return;
  add_pending({threshold_.floor(key_decides ? key : succession_.memory_of(step)), step, move.next,
               dag_.keeps_links() ? from.visits[source] : 0, lengths[source] + 1},
              now_);
}

void EdgeSweep::add_pending(const Pending& walk, Word rank) {
  goes_back_ = goes_back_ || walk.floor < rank;
  pending_.push_back(walk);
  std::push_heap(pending_.begin(), pending_.end(), std::greater<>());
}

void EdgeSweep::activate(Pending walk) {
  context_.spend(1);
  const ProductState to{walk.step.node, walk.state};
  Index& length = length_at(to);
  if (length <= walk.length) return;
  length = walk.length;
  const Index visit = dag_.add_visit(to);
  dag_.add_link(walk.from, walk.step, visit);
  found_.push_back({visit, walk.length});
  Labels& labels = labels_.at(to.state);
  if (to.node < labels.visits.size()) labels.visits[to.node] = visit;

  // The streams lack the present edges of a stale node, and some of this rank may have gone by.
  const auto is_stale = [&](std::span<const NodeId> nodes) { return has(nodes, to.node); };
  if (std::ranges::any_of(labels.stale, is_stale)) {
    follow_rows(visit, walk.length, walk.floor, kAboveAll);
  } else if (walk.floor <= now_) {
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
      if (length_at({step.node, run.next}) <= length + 1 || !product_.allows(from.node, step))
        continue;
      add_pending(
          {threshold_.floor(succession_.memory_of(step)), step, run.next, visit, length + 1},
          threshold_.rank(step.record[threshold_.key_word]));
    }
  });
}

bool EdgeSweep::is_shortest(Found found) {
  const NodeId node = dag_.visit(found.visit).node;
  return std::ranges::none_of(labels_, [&](const auto& entry) {
    return product_.accepts(entry.first) && length_at({node, entry.first}) < found.length;
  });
}

}  // namespace pathfinder::pathmodes
