#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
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
  struct Found {
    Index visit;
    Index length;
    Index parent;  ///< the visit before
  };

  /// `product` has a Threshold. The references outlive this.
  EdgeSweep(Product& product, WalkDag& dag, std::uint64_t max_length, SearchContext& context);

  /// How many edges a pass reads; empty if the graph has no streams for it, or it would not fit.
  std::optional<std::uint64_t> plan();

  /// Needs a plan. Adds visits to the DAG, whose first is the start. Returns false, with no result,
  /// if there is a step that lets an edge of a lower rank than its own follow, or a very long walk.
  bool run();

  /// After that, the visits in which a shortest walk to a node ends.
  [[nodiscard]] std::span<const Found> found() const noexcept { return found_; }

 private:
  /// So narrow that those of a million nodes stay in the processor's cache.
  using Length = std::uint8_t;
  static constexpr Length kUnreached = std::numeric_limits<Length>::max();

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

    std::pmr::vector<Length> lengths;  ///< by node
    std::pmr::vector<Index> visits;
    support::HashMap<NodeId, Length> beyond;  ///< the lengths for nodes that no stream has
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

  [[nodiscard]] std::size_t index_of(const Lane& lane, std::size_t turn) const noexcept;
  [[nodiscard]] Word next_rank(const Lane& lane) const noexcept;
  Length& length_at(ProductState product_state);
  [[nodiscard]] bool has_passed(Word rank) const noexcept;
  [[nodiscard]] bool goes_back(const Word* record) const noexcept;
  bool has_edge_that_goes_back();
  void keep_shortest();
  void sweep(Lane& lane, Word bound);
  std::optional<Pending> extend(const Lane& lane, std::size_t edge);
  void add_pending(const Pending& walk);
  void activate(const Pending& walk);
  void follow_rows(Index visit, Index length, Word floor, Word bound);

  Product& product_;
  Succession& succession_;
  const Succession::Threshold threshold_;
  WalkDag& dag_;
  const Index max_length_;
  SearchContext& context_;
  std::vector<Lane> lanes_;
  NodeId node_bound_ = 0;
  std::vector<State> states_;          ///< those that a step leads to
  std::vector<Labels> labels_;         ///< by state
  std::pmr::vector<Pending> pending_;  ///< a heap
  std::pmr::vector<Found> found_;
  Word now_ = 0;  ///< the rank that the pass has come to
  bool has_failed_ = false;
  std::optional<bool> streams_go_back_;
};

}  // namespace pathfinder::pathmodes
