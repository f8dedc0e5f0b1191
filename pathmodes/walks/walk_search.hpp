#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "pathmodes/walks/arrivals.hpp"
#include "pathmodes/walks/walk_dag.hpp"

namespace pathfinder::pathmodes {

/// Which walks a WalkSearch is to find, and what it keeps of them.
struct WalkRequest {
  Quota quota;
  std::uint64_t max_length = kUnbounded;
  double max_cost = kInfinity;  ///< the search may end once all walks that are left cost more
  bool readable = true;         ///< if not, the walks can be counted but not read
  bool exact_counts = false;    ///< if not, a count of 2^64 or more may be too low
  bool eager = false;           ///< a target may be given several times, each with its next walks
  /// With no target, one End may stand for several, whose walks have one length. The start is never
  /// among several. Needs walks that are not `readable`.
  bool merges_ends = false;
};

/// Finds the best walks from one node, a quota of them for each end, and gives them end by end.
///
/// A subclass decides the order in which product states are visited: by length or by cost.
class WalkSearch {
 public:
  virtual ~WalkSearch() = default;

  /// Starts anew. With a `target`, that is the only end.
  void open(NodeId start, std::optional<NodeId> target);

  /// Searches until all the walks to one more end are known. Null when there is none, or
  /// for a pause (SearchContext::should_pause).
  const End* next_end() {
    if (target_ && end_ != nullptr && end_->quota_used == request_.quota.k) return nullptr;
    while ((end_ = arrivals_.pop()) == nullptr && !exhausted_ && !context_.should_pause()) {
      exhausted_ = !advance();
      if (exhausted_) arrivals_.release_all();
    }
    rewind();
    return end_;
  }

  /// Goes to the next walk to the current end, best first; false after the last. Needs `readable`.
  bool next_walk();
  /// The current walk. It is built only on demand, since many callers want just its weight. Needs
  /// `readable`.
  const Path& walk();
  /// Its cost, or its length.
  [[nodiscard]] double weight() const { return weight_of(arrivals_[arrival_]); }
  /// Goes back to before the first walk.
  void rewind() noexcept { read_ = 0; }

  /// The length of the last (and worst) walk to the current end.
  [[nodiscard]] Index last_length() const noexcept { return arrivals_[end_->last].length; }

 protected:
  WalkSearch(Product& product, const WalkRequest& request, std::unique_ptr<LineGraph> line_graph,
             SearchContext& context);

  /// Null if the product has no Succession.
  static std::unique_ptr<LineGraph> line_graph_of(Product& product, Quota quota,
                                                  SearchContext& context);

  [[nodiscard]] std::optional<NodeId> target() const noexcept { return target_; }

  void clear_dag() noexcept {
    dag_.clear();
    reader_.forget();
  }

  /// Passes the walks into a visit to the selector, if they match and end at a wanted node.
  void report(Index visit, Index length, const Count& walks) {
    const ProductState product_state = dag_.visit(visit).product_state();
    if (!product_.accepts(product_state.state)) return;
    const NodeId node = line_graph_ ? line_graph_->node_of(product_state.node) : product_state.node;
    if (!target_ || node == *target_) arrivals_.add(node, visit, length, walks);
  }

  /// Says that from now until the next `open`, no node is reported twice, and k is 1.
  void expect_distinct_ends() noexcept { arrivals_.expect_distinct(); }

  /// As Product::prefetch.
  template <typename Item>
  void prefetch(std::span<const Item> items) {
    line_graph_ ? line_graph_->prefetch(items, branching_) : product_.prefetch(items, branching_);
  }

  Product& product_;
  const WalkRequest request_;
  /// A nondeterministic automaton may find one walk several times. That is harmless only if a
  /// single walk is wanted, so every other quota uses the deterministic one.
  const Branching branching_;
  SearchContext& context_;
  WalkDag dag_;

  /// If not null, the graph that is searched; a product state then has one of its vertices.
  /// Such a search runs from the start only: two walks that meet at a node need not fit together.
  const std::unique_ptr<LineGraph> line_graph_;

 private:
  virtual void start(NodeId start, std::optional<NodeId> target) = 0;
  /// Does a little more of the search; false if nothing was left.
  virtual bool advance() = 0;
  [[nodiscard]] virtual double weight_of(const Arrival& arrival) const { return arrival.length; }

  std::optional<NodeId> target_;
  Arrivals arrivals_;
  bool exhausted_ = true;
  const End* end_ = nullptr;
  WalkReader reader_;
  Index arrival_ = kNone;    ///< the one being read
  bool is_reading_ = false;  ///< the reader is at that arrival
  std::uint64_t read_ = 0;
};

}  // namespace pathfinder::pathmodes
