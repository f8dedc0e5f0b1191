#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "pathmodes/automaton/automaton.hpp"
#include "pathmodes/path.hpp"
#include "pathmodes/product/step_weights.hpp"
#include "pathmodes/product/succession.hpp"
#include "pathmodes/request.hpp"
#include "pathmodes/search_context.hpp"
#include "support/check.hpp"

namespace pathfinder::pathmodes {

/// A vertex of the product graph: where a walk is in the graph, and how much of the expression it
/// has matched.
struct ProductState {
  NodeId node = 0;
  State state = Automaton::kInitial;

  [[nodiscard]] ProductState product_state() const noexcept { return *this; }
};

/// A move of the automaton, with the relation that holds the graph's edges for it.
struct Transition {
  Move move;
  Relation* edges = nullptr;
};

/// What some consecutive steps of a row have in common: all but their nodes and records.
struct Run {
  Label label = 0;
  bool inverse = false;
  Mark mark = 0;
  State next = 0;
  Records records;

  template <typename Nodes>
  [[nodiscard]] Step step(Nodes nodes, std::size_t index) const noexcept {
    return {nodes[index], label, inverse, mark, records[index]};
  }
};

/// The product of the graph and the automaton, in one heading. It has an edge from (u, p) to (v, q)
/// if the graph has an edge from u to v whose label moves the automaton from p to q. A walk matches
/// the expression exactly if it leads from the initial state to an accepting one.
///
/// Every search runs on a product. Its edges are computed when they are asked for, and not stored.
class Product {
 public:
  /// With `weighted`, the weight of a path is the sum of the costs of its steps, and otherwise
  /// its length. All that the arguments point to outlives this.
  Product(const Positions& positions, Heading heading, const Rules& rules, bool weighted,
          SearchContext& context);

  [[nodiscard]] bool accepts(State state) const noexcept { return automaton_.accepts(state); }
  [[nodiscard]] bool weighted() const noexcept { return weighted_; }
  /// Whether the step rule reads only the node that a step leads to.
  [[nodiscard]] bool weighs_by_next_node() const noexcept {
    if (weights_ == nullptr || edge_weights_ != nullptr || !marks_.empty()) return false;
    const StepRule& rule = weights_->rule();
    return !rule.reads_label && !(heading_ == Heading::kForward ? rule.reads_from : rule.reads_to);
  }
  [[nodiscard]] bool has_only_edge_rule() const noexcept {
    return weights_ == nullptr && marks_.empty();
  }

  /// Whether no rule forbids a label.
  [[nodiscard]] bool allows_every_label() const noexcept { return weights_ == nullptr; }
  /// As in Automaton.
  [[nodiscard]] bool has_one_accepting_state(Branching branching) {
    return automaton_.has_one_accepting_state(branching);
  }

  /// Null if any step may follow any other. A product ignores it, and so has more walks than match;
  /// LineGraph heeds it.
  [[nodiscard]] Succession* succession() const noexcept { return succession_; }

  /// No step weighs less.
  [[nodiscard]] double least_weight() const noexcept { return weighted_ ? 0 : 1; }

  /// Valid as long as the product.
  std::span<const Transition> transitions(State state, Branching branching) {
    const auto& known = transitions_[static_cast<std::size_t>(branching)];
    return state < known.size() && known[state] ? *known[state]
                                                : find_transitions(state, branching);
  }

  /// Calls `visit(nodes, run)` for each run of steps out of `from`. `visit` must not read the
  /// graph.
  ///
  /// A condition on nodes is costly to evaluate, so it is not applied here. Call `allows` or
  /// `weight` for the steps that the search still wants.
  template <typename Visit>
  void for_each_whole_run(ProductState from, Branching branching, Visit&& visit) {
    for (const Transition& transition : transitions(from.state, branching)) {
      context_.spend(kWorkPerRow);
      for_each_run_in(transition.edges->row(from.node), transition.move, visit);
    }
  }

  /// The same, but counts the work, and cuts a hub's run in slices to let cancellation through.
  template <typename Visit>
  void for_each_run(ProductState from, Branching branching, Visit&& visit) {
    for_each_run_until(from, branching, visit, [] { return false; });
  }

  /// The same, but stops after a slice at which `is_enough()`. Returns whether it did.
  template <typename Visit, typename IsEnough>
  bool for_each_run_until(ProductState from, Branching branching, Visit&& visit,
                          IsEnough is_enough);

  /// The same, one step at a time: calls `visit(step, next_product_state)`.
  template <typename Visit>
  void for_each_step(ProductState from, Branching branching, Visit&& visit) {
    for_each_run(from, branching, [&](auto nodes, const Run& run) {
      for (std::size_t i = 0; i < nodes.size(); ++i)
        visit(run.step(nodes, i), ProductState{nodes[i], run.next});
    });
  }

  [[nodiscard]] bool allows(NodeId from, const Step& step) {
    if (!marks_.empty() && !passes_mark_rules(from, step)) return false;
    if (!has_node_rule_) return true;
    if (screen_ && screen_->decides) return screen_->passes(step.record);
    return cost_by_common_rules(from, step) != kInfinity;
  }
  /// Whether that is always true.
  [[nodiscard]] bool allows_every_step() const noexcept {
    return marks_.empty() && !has_node_rule_;
  }
  /// Whether a match, in the heading of this product, passes the rule on whole paths.
  [[nodiscard]] bool allows(const Path& walk) { return !path_rule_ || passes_path_rule(walk); }

  /// Null if there is none. It is right for the records of either heading.
  [[nodiscard]] const EdgeWeights::Screen* screen() const noexcept {
    return screen_ ? &*screen_ : nullptr;
  }
  /// kInfinity if the step is not allowed.
  [[nodiscard]] double weight(NodeId from, const Step& step) {
    if (weighted_) return cost(from, step);
    return allows(from, step) ? 1 : kInfinity;
  }

  /// The same, but the cost even if the product goes by length. Needs a rule.
  [[nodiscard]] double cost(NodeId from, const Step& step) {
    if (!marks_.empty() && !passes_mark_rules(from, step)) return kInfinity;
    return cost_by_common_rules(from, step);
  }

  /// The fixed cost of reading a row, in edges.
  static constexpr std::uint64_t kWorkPerRow = 4;
  static constexpr std::size_t kSample = 16;
  static constexpr std::size_t kPrefetched = 32;

  /// Hints that the first kPrefetched of `items` will be expanded next. Needs at least one item,
  /// each with a `product_state()`.
  template <typename Item>
  void prefetch(std::span<const Item> items, Branching branching);

  /// Estimates the work of expanding all `items`, each with a `product_state()`, from a sample of
  /// them. The unit is that of SearchContext::spend.
  template <typename Item>
  std::uint64_t estimate_work(std::span<const Item> items, std::size_t sample = kSample);

  /// Joins the two halves of a bidirectional search. Suppose that a walk in `other`, the product of
  /// the opposite heading, reaches a node in `state`. A walk in this product that reaches the same
  /// node in one of the returned states completes it to a match.
  std::span<const State> completing_states(const Product& other, State state) {
    return state < completing_states_.size() && !completing_states_[state].empty()
               ? completing_states_[state]
               : find_completing_states(other, state);
  }

 private:
  static constexpr std::size_t kLongestRun = 4096;

  template <typename Visit>
  void for_each_run_in(const Row& row, const Move& move, Visit&& visit);

  double cost_by_common_rules(NodeId from, const Step& step) {
    if (edge_weights_ != nullptr) return cost_of_edge(from, step);
    return (*weights_)(PathEdge::of(from, step, heading_).key);
  }
  double cost_of_edge(NodeId from, const Step& step);
  bool passes_mark_rules(NodeId from, const Step& step);
  bool passes_path_rule(const Path& walk);
  bool allows_label(Label label);
  const std::vector<Transition>& find_transitions(State state, Branching branching);
  const std::vector<State>& find_completing_states(const Product& other, State state);
  std::uint64_t estimate_work(ProductState product_state);

  Automaton automaton_;
  Heading heading_;
  StepWeights* weights_;
  Succession* succession_;
  EdgeWeights* edge_weights_;
  std::optional<EdgeWeights::Screen> screen_;
  std::vector<MarkRules> marks_;
  std::function<bool(const Path&)> path_rule_;
  Path reversed_;
  bool weighted_;
  bool has_node_rule_;
  SearchContext& context_;
  std::array<std::vector<std::unique_ptr<std::vector<Transition>>>, 2> transitions_;
  std::vector<std::vector<State>> completing_states_;
  support::Reservation memory_;
};

template <typename Visit>
void Product::for_each_run_in(const Row& row, const Move& move, Visit&& visit) {
  const EdgeTest& test = move.test;
  const auto run_from = [&](std::size_t first, Label label) {
    return Run{label, test.inverse, test.mark, move.next, row.records.from(first)};
  };
  if (test.is_one_label())
    return row.with_nodes([&](auto nodes) { visit(nodes, run_from(0, test.labels[0])); });
  for (std::size_t first = 0, last = 0; first < row.labels.size(); first = last) {
    const Label label = row.labels[first];
    while (last < row.labels.size() && row.labels[last] == label) ++last;
    context_.spend(1);
    if (test.passes(label) && allows_label(label)) {
      visit(row.nodes.subspan(first, last - first), run_from(first, label));
    }
  }
}

template <typename Visit, typename IsEnough>
bool Product::for_each_run_until(ProductState from, Branching branching, Visit&& visit,
                                 IsEnough is_enough) {
  bool has_stopped = false;
  const auto visit_slices = [&](auto nodes, Run run) {
    while (!nodes.empty() && !has_stopped) {
      const auto slice = nodes.first(std::min(nodes.size(), kLongestRun));
      context_.spend(slice.size());
      visit(slice, run);
      nodes = nodes.subspan(slice.size());
      run.records = run.records.from(slice.size());
      has_stopped = is_enough();
    }
  };
  for (const Transition& transition : transitions(from.state, branching)) {
    context_.spend(kWorkPerRow);
    for (Row piece = transition.edges->first_piece(from.node);;
         piece = transition.edges->next_piece()) {
      for_each_run_in(piece, transition.move, visit_slices);
      if (has_stopped) return true;
      if (!piece.has_more) break;
    }
  }
  return false;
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
