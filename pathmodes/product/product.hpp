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
#include "support/check.hpp"

namespace pathfinder::pathmodes {

/// A vertex of the product graph: where a walk is in the graph, and how much of the expression it
/// has matched.
struct ProductState {
  NodeId node = 0;
  State state = Automaton::kInitial;
};

/// A move of the automaton, with the relation that holds the graph's edges for it.
struct Transition {
  Move move;
  Relation* edges = nullptr;
};

/// The product of the graph and the automaton, in one heading. It has an edge from (u, p) to (v, q)
/// if the graph has an edge from u to v whose label moves the automaton from p to q. A walk matches
/// the expression exactly if it leads from the initial state to an accepting one.
///
/// Every search runs on a product. Its edges are computed when they are asked for, and not stored.
class Product {
 public:
  /// With `weighted`, the weight of a path is the sum of the costs of its steps, and `weights` is
  /// needed. Otherwise it is the length, and `weights` may be null. All arguments outlive this.
  Product(const Positions& positions, Heading heading, StepWeights* weights, bool weighted,
          SearchContext& context);

  [[nodiscard]] bool accepts(State state) const noexcept { return automaton_.accepts(state); }
  [[nodiscard]] bool weighted() const noexcept { return weighted_; }
  /// Whether the step rule reads only the node that a step leads to. Needs a step rule.
  [[nodiscard]] bool weighs_by_next_node() const noexcept {
    PATHFINDER_DEBUG_CHECK(weights_ != nullptr);
    const StepRule& rule = weights_->rule();
    return !rule.reads_label && !(heading_ == Heading::kForward ? rule.reads_from : rule.reads_to);
  }
  /// No step weighs less.
  [[nodiscard]] double least_weight() const noexcept { return weighted_ ? 0 : 1; }

  /// Valid as long as the product.
  std::span<const Transition> transitions(State state, Branching branching) {
    const auto& known = transitions_[static_cast<std::size_t>(branching)];
    return state < known.size() && known[state] ? *known[state]
                                                : find_transitions(state, branching);
  }

  /// Calls `visit(nodes, label, inverse, next_state)` for each run of steps out of `from` that
  /// differ only in the node that they lead to. `visit` must not read the graph.
  ///
  /// A condition on nodes is costly to evaluate, so it is not applied here. Call `allows` or
  /// `weight` for the steps that the search still wants.
  template <typename Visit>
  void for_each_run(ProductState from, Branching branching, Visit&& visit);

  /// The same, one step at a time: calls `visit(step, next_product_state)`.
  template <typename Visit>
  void for_each_step(ProductState from, Branching branching, Visit&& visit) {
    for_each_run(from, branching, [&](auto nodes, Label label, bool inverse, State next) {
      for (const NodeId node : nodes) visit(Step{node, label, inverse}, ProductState{node, next});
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

  static constexpr std::size_t kPrefetched = 32;

  /// Hints that the first kPrefetched of `items` will be expanded next. Needs at least one item,
  /// each with a `product_state()`.
  template <typename Item>
  void prefetch(std::span<const Item> items, Branching branching);

  /// Estimates the work of expanding all `items`, each with a `product_state()`, from a sample of
  /// them. The unit is that of SearchContext::spend.
  template <typename Item>
  std::uint64_t estimate_work(std::span<const Item> items, std::size_t sample = 16);

  /// Joins the two halves of a bidirectional search. Suppose that a walk in `other`, the product of
  /// the opposite heading, reaches a node in `state`. A walk in this product that reaches the same
  /// node in one of the returned states completes it to a match.
  std::span<const State> completing_states(const Product& other, State state) {
    return state < completing_states_.size() && !completing_states_[state].empty()
               ? completing_states_[state]
               : find_completing_states(other, state);
  }

 private:
  /// The fixed cost of reading a row, in edges.
  static constexpr std::uint64_t kWorkPerRow = 4;
  static constexpr std::size_t kLongestRun = 4096;

  double cost(NodeId from, const Step& step) {
    return (*weights_)(heading_ == Heading::kForward ? StepKey{from, step.label, step.node}
                                                     : StepKey{step.node, step.label, from});
  }
  bool allows_label(Label label);
  const std::vector<Transition>& find_transitions(State state, Branching branching);
  const std::vector<State>& find_completing_states(const Product& other, State state);
  std::uint64_t estimate_work(ProductState product_state);

  Automaton automaton_;
  Heading heading_;
  StepWeights* weights_;
  bool weighted_;
  bool has_node_rule_;
  SearchContext& context_;
  std::array<std::vector<std::unique_ptr<std::vector<Transition>>>, 2> transitions_;
  std::vector<std::vector<State>> completing_states_;
  support::Reservation memory_;
};

template <typename Visit>
void Product::for_each_run(ProductState from, Branching branching, Visit&& visit) {
  for (const Transition& transition : transitions(from.state, branching)) {
    const EdgeTest& test = transition.move.test;
    const Row row = transition.edges->row(from.node);
    context_.spend(kWorkPerRow);
    const auto visit_run = [&](auto nodes, Label label) {
      while (!nodes.empty()) {  // in slices, so that a hub does not hold up cancellation
        const auto slice = nodes.first(std::min(nodes.size(), kLongestRun));
        context_.spend(slice.size());
        visit(slice, label, test.inverse, transition.move.next);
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
  PATHFINDER_DEBUG_CHECK(!items.empty());
  std::array<NodeId, kPrefetched> nodes{};
  const std::size_t size = std::min(items.size(), kPrefetched);
  for (std::size_t i = 0; i < size; ++i) nodes[i] = items[i].product_state().node;
  for (const Transition& transition : transitions(items.front().product_state().state, branching)) {
    transition.edges->prefetch(std::span(nodes).first(size));
  }
}

template <typename Item>
std::uint64_t Product::estimate_work(std::span<const Item> items, std::size_t sample) {
  sample = std::min(items.size(), sample);
  std::uint64_t work = 0;
  for (std::size_t i = 0; i < sample; ++i) {
    // Sample the middle of each stretch. The very first item is the oldest node, and often a hub.
    work += estimate_work(items[(2 * i + 1) * items.size() / (2 * sample)].product_state());
  }
  return sample == 0 ? 0 : work * items.size() / sample;
}

}  // namespace pathfinder::pathmodes
