#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/mode.hpp"
#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"
#include "pathmodes/product/step_key.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::pathmodes {

/// The graph that a search runs on under a Succession, where a walk's future depends on its last
/// step. A *vertex* is a node with the Memory of a step into it, so steps that leave the same
/// memory share one, and a ProductState has a vertex in place of its node.
///
/// The search must expand product states best first. Two things then keep it near linear:
/// - A step that has been taken by as many walks as the quota has is *spent*, and is passed over.
/// - With a quota of one path, an arrival is dropped if an earlier one at its node dominates it.
class LineGraph {
 public:
  /// `product` has a Succession. With `may_dominate`, the search must call `settle`. The
  /// references outlive this.
  LineGraph(Product& product, Quota quota, bool may_dominate, SearchContext& context);

  static constexpr NodeId kFirstVertex = 0;

  /// Starts anew, with that vertex alone.
  void open(NodeId node, Memory memory = kNoMemory);

  [[nodiscard]] NodeId node_of(NodeId vertex) const noexcept { return vertices_[vertex].node; }

  /// If so, no vertex is reached twice, and `settle` takes the place of the set of full states.
  [[nodiscard]] bool uses_dominance() const noexcept { return uses_dominance_; }

  /// Says that no better walk to this state will come. False if the state is dominated.
  bool settle(ProductState product_state) {
    const Vertex vertex = vertices_[product_state.node];
    const auto [best, is_first] = best_[product_state.state].insert(vertex.node, vertex.memory);
    if (is_first) return true;
    if (dominates(best, vertex.memory)) return false;
    // Two memories that do not compare, as of a number and a string, would replace each other
    // without end. From the first such pair on, those that are replaced are remembered.
    if (!replaced_.empty() || !dominates(vertex.memory, best)) {
      if (replaced_.contains({vertex.node, product_state.state, vertex.memory})) return false;
      replaced_.insert({vertex.node, product_state.state, best});
    }
    best = vertex.memory;
    return true;
  }

  /// Calls `take(step, weight, to)` for the allowed steps that may follow at `from` and are not
  /// spent. It returns false if the search will never want that step into that state.
  template <typename Take>
  void for_each_step(ProductState from, Branching branching, Take&& take);

  /// As Product::prefetch.
  template <typename Item>
  void prefetch(std::span<const Item> items, Branching branching);

 private:
  struct Vertex {
    NodeId node;
    Memory memory;
  };

  /// Which steps of one long run, into one state, are spent.
  class SpentSteps {
   public:
    SpentSteps(std::size_t size, std::pmr::memory_resource* memory);

    /// The first step from `step` on that is not spent, or the size of the run.
    std::size_t skip(std::size_t step) noexcept {
      while (next_[step] != step) step = next_[step] = next_[next_[step]];
      return step;
    }
    void spend(std::size_t step) noexcept { ++next_[step]; }
    /// Returns how often the step has now been taken.
    std::uint64_t count(std::size_t step) noexcept { return ++takes_[step]; }

   private:
    std::pmr::vector<std::size_t> next_;  ///< a disjoint-set forest, with path halving
    std::pmr::vector<std::uint64_t> takes_;
  };

  bool dominates(Memory a, Memory b) {
    return a == kNoMemory || (b != kNoMemory && succession_.dominates(a, b));
  }
  NodeId add_vertex(Vertex vertex);
  SpentSteps* spent_steps(const Run& run, std::size_t size);

  Product& product_;
  Succession& succession_;
  const std::uint64_t most_takes_;
  const bool uses_dominance_;
  SearchContext& context_;
  std::pmr::vector<Vertex> vertices_;
  support::HashMap<StepKey, NodeId> vertex_of_;  ///< without dominance
  ProductStateMap<Memory> best_;                 ///< with it, by node
  support::HashSet<StepKey> replaced_;           ///< node, state and a memory that `best_` had
  support::HashMap<StepKey, SpentSteps> spent_;
};

template <typename Take>
void LineGraph::for_each_step(ProductState from, Branching branching, Take&& take) {
  const Vertex at = vertices_[from.node];
  product_.for_each_whole_run({at.node, from.state}, branching, [&](auto nodes, const Run& run) {
    SpentSteps* const spent = spent_steps(run, nodes.size());
    const NodeMap<Memory>* const best = uses_dominance_ ? &best_[run.next] : nullptr;
    const auto offer = [&](const Step& step) {
      const Vertex to{step.node, succession_.memory_of(step)};
      const Memory* const rival = best != nullptr ? best->find(to.node) : nullptr;
      if (rival != nullptr && dominates(*rival, to.memory)) return false;
      const double weight = product_.weight(at.node, step);
      return weight != kInfinity && take(step, weight, ProductState{add_vertex(to), run.next});
    };
    const auto skip = [spent](std::size_t i) { return spent != nullptr ? spent->skip(i) : i; };

    for (const Succession::Range range : succession_.ranges(at.memory, run.records, nodes.size())) {
      for (std::size_t i = skip(range.first); i < range.last; i = skip(i + 1)) {
        context_.spend(1);
        const Step step = run.step(nodes, i);
        if (!range.is_exact && !succession_.follows(at.memory, step)) continue;
        const bool is_wanted = offer(step);
        if (spent != nullptr && (!is_wanted || spent->count(i) == most_takes_)) spent->spend(i);
      }
    }
  });
}

template <typename Item>
void LineGraph::prefetch(std::span<const Item> items, Branching branching) {
  std::array<ProductState, Product::kPrefetched> states;
  const std::size_t size = std::min(items.size(), states.size());
  for (std::size_t i = 0; i < size; ++i) {
    const auto [vertex, state] = items[i].product_state();
    states[i] = {node_of(vertex), state};
  }
  product_.prefetch(std::span<const ProductState>(states).first(size), branching);
}

}  // namespace pathfinder::pathmodes
