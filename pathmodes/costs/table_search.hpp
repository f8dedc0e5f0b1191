#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <vector>

#include "pathmodes/costs/table_demand.hpp"
#include "pathmodes/costs/yen_search.hpp"

namespace pathfinder::pathmodes {

/// The cheapest paths from one node, on a CostTable.
///
/// To every end, they are the tree of one BucketSearch. To a target, two of those meet. For more
/// than one path, or where the cheapest walk breaks the restrictor, a YenSearch follows.
class TableSearch {
 public:
  struct Request {
    Mode mode;
    bool matches_empty_path = false;
    double max_cost = kInfinity;
  };

  enum class Next : std::uint8_t {
    kNone,  ///< or none yet, while SearchContext::should_pause holds
    kPath,
    kUnsettledEnd  ///< only with no target: the paths to `end` are left to the caller
  };

  /// The references outlive this.
  TableSearch(const Positions& positions, TableKeeper& keeper, const Request& request,
              SearchContext& context);

  /// Starts anew. False if there is no table, or the paths are better found without it. For
  /// `times`, see TableDemand::table.
  bool open(Heading heading, NodeId start, std::optional<NodeId> target, std::uint64_t times = 1);

  [[nodiscard]] const TableDemand& demand() const noexcept { return demand_; }

  Next next() {
    if (next_leaf_ == trusted_leaves_) return next_slowly();
    take(leaves_[next_leaf_++]);
    return Next::kPath;
  }

  // The calls below are about the current path.

  [[nodiscard]] NodeId end() const noexcept { return end_; }
  /// From the start. Valid until the next call.
  [[nodiscard]] const Path& path();
  /// The sum of its weights, in some order.
  [[nodiscard]] double weight() const noexcept { return weight_; }
  [[nodiscard]] double cost() const noexcept { return weight_ / table_->scale(); }
  /// The sum from its first end to its last, which may round otherwise.
  [[nodiscard]] double weight_in_order();

  /// The last step to a vertex in the tree of a search to every end.
  struct TreeStep {
    Vertex parent;  ///< kNoVertex if it is the first step
    double weight;
    PathEdge edge;
  };
  /// Where the path ends in that tree; kNoVertex if it is not a path of the tree.
  [[nodiscard]] Vertex leaf() const noexcept { return leaf_; }
  [[nodiscard]] TreeStep tree_step(Vertex vertex) const noexcept;
  /// Differs from tree to tree.
  [[nodiscard]] std::uint64_t tree_number() const noexcept { return opened_; }
  [[nodiscard]] Heading heading() const noexcept { return heading_; }

 private:
  struct Leaf {
    double weight;
    NodeId node;
    Vertex vertex;
  };
  /// A step of the current path.
  struct Hop {
    const CostTable::Arc* arc;  ///< of either heading
    NodeId to;
  };
  /// A search from one end, which may serve the next pair too.
  struct Side {
    std::optional<SharedTable::Loan> search;
    std::optional<std::pair<Heading, NodeId>> origin;
  };

  void take(const Leaf& leaf) noexcept {
    end_ = leaf.node;
    weight_ = leaf.weight;
    leaf_ = leaf.vertex;
  }
  void open(Side& side, Heading heading, NodeId node);
  Next next_slowly();
  Next next_in_tree();
  void grow_tree();
  bool search_pair(NodeId target);
  BucketSearch::Reached meet(NodeId target, std::uint64_t& work);
  bool rank_paths(std::uint64_t k, double least, std::uint64_t work);
  Next take_empty_path();
  bool take_ranked_path();
  void trace(Vertex vertex);
  void join_halves(BucketSearch::Reached middle);
  bool obeys();

  Request request_;
  SearchContext& context_;
  TableDemand demand_;
  SharedTable* shared_ = nullptr;
  const CostTable* table_ = nullptr;
  Side near_;  ///< from the start
  Side far_;   ///< from the target
  std::optional<YenSearch> yen_;
  Used used_;

  std::uint64_t opened_ = 0;
  Heading heading_ = Heading::kForward;
  NodeId start_ = 0;
  std::optional<NodeId> target_;
  double most_weight_ = kInfinity;
  bool owes_empty_path_ = false;
  bool owes_current_path_ = false;  ///< the one where two searches met
  bool is_ranking_ = false;         ///< `yen_` may have more paths to the current end

  std::pmr::vector<Leaf> leaves_;  ///< the ends in the last bucket, cheapest first
  std::size_t next_leaf_ = 0;
  std::size_t trusted_leaves_ = 0;  ///< the paths to those before this need no check
  NodeSet ends_;                    ///< if a node has several vertices

  NodeId end_ = 0;
  double weight_ = 0;
  Vertex leaf_ = kNoVertex;
  std::pmr::vector<Hop> hops_;  ///< of a leaf, only after `trace`
  Path path_;
};

}  // namespace pathfinder::pathmodes
