#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "pathmodes/product/product.hpp"
#include "pathmodes/walks/walk_dag.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for a ThresholdSearch that reaches much of the graph: one pass over all edges in
/// the order of their ranks, as in Wu et al.'s algorithms for temporal graphs.
///
/// When the pass comes to an edge, every walk that the edge may follow has been found. So one
/// number for each product state, the least length so far, says all that is needed. That reads
/// memory in order, where a search by levels comes back to a row each time that a walk arrives
/// earlier.
class EdgeSweep {
 public:
  /// The least length of the walks to a product state that the pass had found at some point.
  struct Found {
    Index visit;
    Index length;
  };

  /// `product` has a Threshold. The references outlive this.
  EdgeSweep(Product& product, WalkDag& dag, std::uint64_t max_length, SearchContext& context);

  /// How many edges a pass reads; empty if the graph has no streams for it, or it would not fit.
  std::optional<std::uint64_t> plan();

  /// Needs a plan. Adds visits to the DAG, whose first is the start. Returns false, with no result,
  /// on meeting a step that lets an edge of a lower rank than its own follow.
  bool run();

  /// After that, for each end, a visit with a shortest walk among others.
  [[nodiscard]] std::span<const Found> found() const noexcept { return found_; }
  [[nodiscard]] bool is_shortest(Found found);

 private:
  /// The edges of one transition, and how far the pass has come in them.
  struct Lane {
    State from;
    const Transition* transition;
    Stream stream;
    std::size_t done = 0;
  };

  /// What is known of the product states with one state of the automaton.
  struct Labels {
    explicit Labels(std::pmr::memory_resource* memory)
        : lengths(memory), visits(memory), beyond(memory) {}

    std::pmr::vector<Index> lengths;  ///< by node; kNone if there is no walk yet
    std::pmr::vector<Index> visits;
    support::HashMap<NodeId, Index> beyond;  ///< the lengths for nodes that no stream has
    std::vector<std::span<const NodeId>> stale;
  };

  /// A walk that counts once the pass has come to its floor.
  struct Pending {
    Word floor;
    Step step;
    State state;
    Index from;
    Index length;

    friend bool operator>(const Pending& a, const Pending& b) { return a.floor > b.floor; }
  };

  [[nodiscard]] std::size_t next_index(const Lane& lane) const noexcept;
  [[nodiscard]] Word next_rank(const Lane& lane) const noexcept;
  Index& length_at(ProductState product_state);
  void sweep(Lane& lane, Word bound);
  void add_pending(const Pending& walk, Word rank);
  void activate(Pending walk);
  void follow_rows(Index visit, Index length, Word floor, Word bound);

  Product& product_;
  Succession& succession_;
  const Succession::Threshold threshold_;
  WalkDag& dag_;
  const Index max_length_;
  SearchContext& context_;
  std::vector<Lane> lanes_;
  NodeId node_bound_ = 0;
  std::map<State, Labels> labels_;
  std::pmr::vector<Pending> pending_;  ///< a heap
  std::pmr::vector<Found> found_;
  Word now_ = 0;  ///< the rank that the pass has come to
  bool goes_back_ = false;
};

}  // namespace pathfinder::pathmodes
