#pragma once

#include <cstdint>
#include <memory_resource>
#include <optional>
#include <vector>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// The shortcut for one shortest walk between two fixed ends: a breadth-first search from each,
/// which ends at the first step where they meet. The one whose frontier has fewer edges goes on.
///
/// It heeds no Succession. What it knows around an end is kept while searches have that end.
class PairSearch {
 public:
  /// The references outlive this.
  PairSearch(Product& forward, Product& backward, std::uint64_t max_length, bool keeps_steps,
             SearchContext& context);

  void open(NodeId first, NodeId last);
  /// True once, if there is a walk. While SearchContext::should_pause holds, false means "not yet".
  bool next();

  /// These two need that to have been true.
  [[nodiscard]] std::uint64_t length() const noexcept { return length_; }
  /// Needs `keeps_steps`.
  void read_walk(Path& walk) const;

 private:
  using Place = std::uint32_t;  ///< among the visits of a ball

  struct Visit {
    NodeId node = 0;
    State state = Automaton::kInitial;
    Place parent = 0;

    [[nodiscard]] ProductState product_state() const noexcept { return {node, state}; }
  };

  /// The product states around one end, nearest first.
  struct Ball {
    Ball(Product& own, SearchContext& context);

    void open(NodeId origin);
    [[nodiscard]] bool is_around(NodeId origin) const noexcept {
      return !visits.empty() && visits.front().node == origin;
    }
    /// It has all states up to this distance, and perhaps some that are one step farther.
    [[nodiscard]] std::uint64_t radius() const noexcept { return level_ends.size() - 1; }
    [[nodiscard]] std::span<const Visit> frontier() const noexcept {
      return {visits.data() + next_to_expand, visits.data() + level_ends.back()};
    }
    std::uint64_t work_to_grow();
    /// Needs a state that it has.
    Place place_of(ProductState product_state);
    [[nodiscard]] std::uint64_t distance_of(Place place) const noexcept;

    Product& product;
    ProductStateMap<Nothing> reached;
    std::pmr::vector<Visit> visits;
    std::pmr::vector<Step> steps;  ///< into each visit, if they are kept
    std::pmr::vector<Place> level_ends;
    Place next_to_expand = 0;
    std::optional<std::uint64_t> frontier_work;
    Place meeting = 0;  ///< where the best walk so far passes to the other ball

    // For an end that recurs.
    bool is_kept = false;
    std::uint64_t credit = 0;  ///< the work that its growth might have saved since it last grew
    ProductStateMap<Place> places;  ///< of the first `placed` visits
    Place placed = 0;
  };

  [[nodiscard]] bool is_decided() const noexcept;
  Ball& other_than(const Ball& ball) noexcept { return &ball == &forward_ ? backward_ : forward_; }
  Ball& cheaper_ball();
  void expand_some(Ball& ball);
  void expand(Ball& ball, Place from);
  void look_for_meetings(Ball& ball, Place first, State state);

  std::uint64_t max_length_;
  bool keeps_steps_;
  SearchContext& context_;
  Ball forward_;
  Ball backward_;
  Ball* growing_ = nullptr;  ///< until its level is done
  std::uint64_t length_ = kUnbounded;
  bool is_given_ = false;
};

}  // namespace pathfinder::pathmodes
