#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <tuple>
#include <vector>

#include "pathmodes/costs/shared_table.hpp"
#include "pathmodes/restricted/used.hpp"
#include "pathmodes/walks/walk_dag.hpp"

namespace pathfinder::pathmodes {

/// The k cheapest paths of one step or more between two nodes of a CostTable, under any restrictor:
/// Yen's algorithm, in Lawler's form.
///
/// The paths that are not yet found are split into *branches*. Those of a branch follow some walk
/// up to a *fork*, and then leave it. The cheapest walk of the cheapest branch is the next path,
/// and splits the rest of its branch at each of its steps. If it breaks the restrictor, it only
/// splits.
///
/// A search from the other end is the *guide*. Its distances bound each branch from below, so only
/// about k branches are ever searched, by A*, which then goes nearly straight to the goal.
class YenSearch {
 public:
  using Arc = CostTable::Arc;

  struct Request {
    Heading heading;
    NodeId origin;
    NodeId goal;
    std::uint64_t k;
    double least_cost;  ///< of any walk
    double most_cost;
    /// Opened at the goal in the opposite heading, without the empty walk.
    SharedTable::Loan* guide;
    bool may_grow_guide;
    std::uint64_t work_so_far;  ///< the guide may grow for a multiple of all other work
  };

  /// The references outlive this.
  YenSearch(const CostTable& table, Restrictor restrictor, SearchContext& context);

  /// Starts anew. False if it gives up: for want of memory, or since so many walks break the
  /// restrictor that the enumerator will do better. Where that may happen, it finds all the paths
  /// now. Under ACYCLIC, needs different ends.
  [[nodiscard]] bool open(const Request& request);

  /// The arcs of the next path, cheapest first; none after the last. Valid until the next call.
  [[nodiscard]] std::span<const Arc* const> next();

 private:
  /// The cheapest walk of the branch that leaves the walk `parent` after `fork` steps.
  struct Walk {
    Index parent;
    Index fork;
    std::size_t first;  ///< in `arcs_`
    std::size_t length;
  };

  struct Branch {
    double bound;  ///< exact once there is a `cheapest`
    Index walk;    ///< kNone for the branch of all paths
    Index fork;
    Index cheapest;
    std::uint32_t attempts;

    /// Of equal bounds, one that is exact goes first, and else the one that is nearest the goal.
    friend bool operator>(const Branch& a, const Branch& b) {
      return std::tie(a.bound, a.cheapest, b.fork) > std::tie(b.bound, b.cheapest, a.fork);
    }
  };

  /// A step of the A* search, after the visit `from`.
  struct Visit {
    double cost;
    const Arc* arc;
    Index from;
  };
  struct Candidate {
    double key;
    Index visit;

    /// Of equal keys the latest goes first, so that one of many equal walks is followed to its end.
    friend bool operator>(const Candidate& a, const Candidate& b) {
      return std::tie(a.key, b.visit) > std::tie(b.key, a.visit);
    }
  };

  [[nodiscard]] std::span<const Arc* const> arcs_of(Index walk) const noexcept {
    return std::span(arcs_).subspan(walks_[walk].first, walks_[walk].length);
  }
  [[nodiscard]] bool is_goal(Vertex vertex) const noexcept;
  [[nodiscard]] double at_least(Vertex vertex) const noexcept;
  [[nodiscard]] bool is_blocked(NodeId from, const Arc& arc, Index fork) const;
  [[nodiscard]] bool must_stop_at(NodeId node) const noexcept;
  template <typename Visitor>
  void for_each_way_out(Index walk, Index fork, Visitor visit);

  [[nodiscard]] bool has_more() const noexcept {
    return found_.size() < request_.k && !branches_.empty();
  }
  void take_cheapest_branch();
  void grow_guide(double bound);
  void follow(Index walk);
  bool split(Index walk);
  void search(Branch branch);
  void expand(Index visit, Index fork);
  void offer(Index from, NodeId node, double cost, const Arc& arc, Index fork);
  Index add_walk(const Branch& branch, Index last_visit);

  const CostTable& table_;
  SearchContext& context_;
  bool breaks_are_few_;
  Request request_{};
  CostTable::Rows rows_{};
  std::uint64_t work_at_start_ = 0;
  std::uint64_t guide_work_ = 0;

  std::pmr::vector<Walk> walks_;
  std::pmr::vector<const Arc*> arcs_;
  std::pmr::vector<Branch> branches_;  ///< a heap
  std::pmr::vector<Index> found_;
  std::size_t given_ = 0;
  std::uint64_t broken_walks_ = 0;

  Index followed_ = kNone;                 ///< the walk that the next two are about
  Used used_;                              ///< as far as it obeys the restrictor
  std::pmr::vector<double> prefix_costs_;  ///< likewise, from that of no steps on
  std::pmr::vector<const Arc*> taken_;

  std::pmr::vector<Visit> visits_;
  std::pmr::vector<Candidate> candidates_;  ///< a heap
  NodeMap<double> least_costs_;             ///< by vertex
};

}  // namespace pathfinder::pathmodes
