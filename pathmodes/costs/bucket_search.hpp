#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/costs/cost_table.hpp"

namespace pathfinder::pathmodes {

/// Dijkstra's algorithm on a CostTable, with buckets for a queue, as in Dial's algorithm and in
/// delta-stepping.
///
/// A bucket is as wide as the table's light weight, so most arcs lead out of it, and its vertices
/// can be expanded in any order: by loops with few branches, whose waits for memory overlap. What a
/// light arc improves within the bucket is expanded afterwards from a heap, so no vertex is
/// expanded more than twice. Costs beyond the last bucket wait in another heap.
///
/// It is made to be used again: `open` takes time in proportion to the search before. After an
/// exception it can still be opened anew.
class BucketSearch {
 public:
  static constexpr std::uint32_t kNoArc = ~std::uint32_t{0};

  /// How the cheapest walk to a vertex ends.
  struct Link {
    Vertex parent = kNoVertex;   ///< kNoVertex also after the first step
    std::uint32_t arc = kNoArc;  ///< in CostTable::Rows::arcs
  };
  static constexpr std::size_t kBytesPerVertex = sizeof(double) + sizeof(Link);

  struct Reached {
    double cost;
    Vertex vertex;

    friend bool operator>(const Reached& a, const Reached& b) { return a.cost > b.cost; }
  };

  /// With a search from the other end, and the cheapest vertex that both have a label for.
  struct Meeting {
    const BucketSearch* other = nullptr;
    Reached best{kInfinity, kNoVertex};
  };

  /// `table` outlives this.
  explicit BucketSearch(const CostTable& table);

  /// Starts anew, at the origins of a node. Without `with_empty_walk`, those get a label only from
  /// a cycle.
  void open(Heading heading, NodeId node, bool with_empty_walk, SearchContext& context);
  /// Takes note of where the labels so far meet those of the other search.
  void meet(Meeting& meeting) const;

  /// Settles the next bucket. `meeting` may be null. Needs a finite radius.
  void grow(SearchContext& context, Meeting* meeting = nullptr);
  /// What the last `grow` settled, in no order, among entries whose cost has been bettered.
  [[nodiscard]] std::span<const Reached> newest() const noexcept { return {batch_.data(), size_}; }

  /// No vertex that is yet to be settled is nearer. kInfinity if there is none.
  [[nodiscard]] double radius() const noexcept { return radius_; }
  /// The *label* of a vertex: the cost of the cheapest walk to it so far, or kInfinity. It is final
  /// if it is below the radius.
  [[nodiscard]] double cost(Vertex vertex) const noexcept { return costs_[vertex]; }
  /// Means nothing unless the vertex has a label.
  [[nodiscard]] Link link(Vertex vertex) const noexcept { return links_[vertex]; }
  [[nodiscard]] double at_least(Vertex vertex) const noexcept {
    return std::min(costs_[vertex], radius_);
  }

  /// How many vertices are in the queue, some of them twice.
  [[nodiscard]] std::size_t waiting() const noexcept { return in_buckets_ + far_.size(); }
  /// The memory that it holds, which is charged to no budget.
  [[nodiscard]] std::size_t bytes() const noexcept { return sizeof(*this) + memory_.used(); }

 private:
  static constexpr std::size_t kBuckets = 1024;
  static constexpr std::size_t kWordBits = 64;
  static constexpr std::uint32_t kNoEntry = ~std::uint32_t{0};

  /// A vertex in the queue. Each bucket is a linked list of these.
  struct Entry {
    double cost;
    Vertex vertex;
    std::uint32_t next;
  };
  /// A walk that may be cheaper than the label of its vertex.
  struct Offer {
    double cost;
    Link link;
    Vertex vertex;
  };

  void take_bucket();
  void prefetch_row(Vertex vertex) const noexcept;
  void prefetch_heads(Vertex vertex) const noexcept;
  void expand(std::span<const Reached> vertices, bool are_origins, SearchContext& context,
              Meeting* meeting);
  void accept(std::uint64_t chosen, Meeting* meeting);
  void enqueue(Reached reached);
  void find_next_bucket();

  const CostTable& table_;
  CostTable::Rows rows_{};
  support::MemoryBudget memory_;
  std::pmr::vector<double> costs_{&memory_};
  std::pmr::vector<Link> links_{&memory_};
  std::pmr::vector<std::uint64_t> has_label_{&memory_};  ///< bits, which stay in the cache
  std::pmr::vector<Entry> entries_{&memory_};  ///< all since `open`, so it names every label

  double width_;
  double buckets_per_cost_;
  double base_ = 0;  ///< where the first bucket begins
  double radius_ = kInfinity;
  std::size_t next_bucket_ = 0;
  std::size_t in_buckets_ = 0;
  std::array<std::uint32_t, kBuckets> first_entries_{};
  std::pmr::vector<Reached> near_{&memory_};  ///< a heap, for the bucket that is being settled
  std::pmr::vector<Reached> far_{&memory_};   ///< a heap, for what lies past the last bucket

  std::pmr::vector<Reached> batch_{&memory_};
  std::size_t size_ = 0;  ///< of the batch
  std::array<Offer, kWordBits> offers_{};
};

}  // namespace pathfinder::pathmodes
