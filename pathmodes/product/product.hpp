#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "pathmodes/automaton/automaton.hpp"
#include "pathmodes/path.hpp"
#include "pathmodes/product/step_weights.hpp"
#include "pathmodes/search_context.hpp"

namespace pathfinder::pathmodes {

/// A state of the product: where a walk is in the graph, and how much of the expression it matched.
struct Place {
  NodeId node = 0;
  State state = Automaton::kInitial;
};

/// A move of the automaton, and the edges of the graph that may make it.
struct Exit {
  Move move;
  Relation* edges = nullptr;
};

/// The product of the graph and the automaton, in one heading. Every search runs on one, and sees
/// a plain graph of places that is built as it is walked.
class Product {
 public:
  /// `weights` may be null. With `weighted` a path weighs what its steps cost, else its length.
  /// All else outlives this.
  Product(const Positions& positions, Heading heading, StepWeights* weights, bool weighted,
          SearchContext& context);

  [[nodiscard]] bool accepts(State state) const noexcept { return automaton_.accepts(state); }
  [[nodiscard]] bool weighted() const noexcept { return weighted_; }
  /// Whether the step rule, which there must be, reads nothing but the node that a step leads to.
  [[nodiscard]] bool weighs_by_next_node() const noexcept {
    const StepRule& rule = weights_->rule();
    return !rule.reads_label && !(heading_ == Heading::kForward ? rule.reads_from : rule.reads_to);
  }
  /// No step weighs less.
  [[nodiscard]] double least_weight() const noexcept { return weighted_ ? 0 : 1; }

  /// Valid as long as the product.
  std::span<const Exit> exits(State state, Branching branching) {
    const auto& known = exits_[static_cast<std::size_t>(branching)];
    return state < known.size() && known[state] ? *known[state] : find_exits(state, branching);
  }

  /// Calls `visit(nodes, label, inverse, next_state)` for each run of like steps from a place.
  ///
  /// A condition on nodes is costly, so it is not applied here: ask `allows` or `weight` about the
  /// steps that are still of use. `visit` must not read the graph.
  template <typename Visit>
  void for_each_run(Place from, Branching branching, Visit&& visit);

  /// Calls `visit(step, next_place)` for each of those steps.
  template <typename Visit>
  void for_each_step(Place from, Branching branching, Visit&& visit) {
    for_each_run(from, branching, [&](auto nodes, Label label, bool inverse, State next) {
      for (const NodeId node : nodes) visit(Step{node, label, inverse}, Place{node, next});
    });
  }

  [[nodiscard]] bool allows(NodeId from, const Step& step) {
    return !has_node_rule_ || cost(from, step) != kInfinity;
  }
  /// kInfinity if the step is not allowed.
  [[nodiscard]] double weight(NodeId from, const Step& step) {
    if (weighted_) return cost(from, step);
    return allows(from, step) ? 1 : kInfinity;
  }

  /// Says that the first kPrefetched of `items`, each with a `place()`, will be expanded next.
  static constexpr std::size_t kPrefetched = 32;
  template <typename Item>
  void prefetch(std::span<const Item> items, Branching branching);

  /// About the work, in the units of SearchContext::spend, of expanding all `items`, each with a
  /// `place()`. Looks at no more than `sample` of them.
  template <typename Item>
  std::uint64_t estimate_work(std::span<const Item> items, std::size_t sample = 16);

  /// The states of this product that finish a word begun by `other`, of the opposite heading, if
  /// they meet at a node where that is in `state`.
  std::span<const State> partners(const Product& other, State state) {
    return state < partners_.size() && !partners_[state].empty() ? partners_[state]
                                                                 : find_partners(other, state);
  }

 private:
  /// Reading a row costs about what so many edges do.
  static constexpr std::uint64_t kWorkPerRow = 4;
  static constexpr std::size_t kLongestRun = 4096;

  double cost(NodeId from, const Step& step) {
    return (*weights_)(heading_ == Heading::kForward ? StepKey{from, step.label, step.node}
                                                     : StepKey{step.node, step.label, from});
  }
  bool allows_label(Label label);
  const std::vector<Exit>& find_exits(State state, Branching branching);
  const std::vector<State>& find_partners(const Product& other, State state);
  std::uint64_t estimate_work(Place place);

  Automaton automaton_;
  Heading heading_;
  StepWeights* weights_;
  bool weighted_;
  bool has_node_rule_;
  SearchContext& context_;
  std::array<std::vector<std::unique_ptr<std::vector<Exit>>>, 2> exits_;
  std::vector<std::vector<State>> partners_;
  support::Reservation memory_;
};

template <typename Visit>
void Product::for_each_run(Place from, Branching branching, Visit&& visit) {
  for (const Exit& exit : exits(from.state, branching)) {
    const EdgeTest& test = exit.move.test;
    const Row row = exit.edges->row(from.node);
    context_.spend(kWorkPerRow);
    const auto visit_run = [&](auto nodes, Label label) {
      while (!nodes.empty()) {  // in slices, so that a hub does not hold up cancellation
        const auto slice = nodes.first(std::min(nodes.size(), kLongestRun));
        context_.spend(slice.size());
        visit(slice, label, test.inverse, exit.move.next);
        nodes = nodes.subspan(slice.size());
      }
    };
    if (test.is_one_label()) {
      row.with_nodes([&](auto nodes) { visit_run(nodes, test.labels[0]); });
      continue;
    }
    for (std::size_t first = 0, last = 0; first < row.labels.size(); first = last) {
      const Label label = row.labels[first];
      while (last < row.labels.size() && row.labels[last] == label) ++last;
      context_.spend(1);
      if (test.passes(label) && allows_label(label)) {
        visit_run(row.nodes.subspan(first, last - first), label);
      }
    }
  }
}

template <typename Item>
void Product::prefetch(std::span<const Item> items, Branching branching) {
  std::array<NodeId, kPrefetched> nodes{};
  const std::size_t size = std::min(items.size(), kPrefetched);
  for (std::size_t i = 0; i < size; ++i) nodes[i] = items[i].place().node;
  for (const Exit& exit : exits(items.front().place().state, branching)) {
    exit.edges->prefetch(std::span(nodes).first(size));
  }
}

template <typename Item>
std::uint64_t Product::estimate_work(std::span<const Item> items, std::size_t sample) {
  sample = std::min(items.size(), sample);
  std::uint64_t work = 0;
  for (std::size_t i = 0; i < sample; ++i) {
    // Not the very first, which is the oldest node and often a hub.
    work += estimate_work(items[(2 * i + 1) * items.size() / (2 * sample)].place());
  }
  return sample == 0 ? 0 : work * items.size() / sample;
}

}  // namespace pathfinder::pathmodes
