#pragma once

#include <cstdint>
#include <limits>
#include <memory_resource>
#include <new>
#include <span>
#include <vector>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// A product state, by its number in a CompactProduct.
using Vertex = std::uint32_t;
inline constexpr Vertex kNoVertex = std::numeric_limits<Vertex>::max();

/// Room in an array by vertex, so that a few more starts do not move it.
constexpr std::size_t with_room_to_grow(std::size_t vertices) noexcept {
  return vertices + vertices / 8;
}

/// As much of a product as searches have come to, with its states numbered from 0 and the steps
/// that the rules allow kept as arrays. Searches that cross the same part many times then pay once
/// for the store, the automaton and the rules, and keep what they know in arrays however large the
/// graph's ids are.
///
/// Where ids are dense, the nodes are their own numbers in the state that most edges lead to. The
/// graph's own arrays then serve as they are, so for `:p+` nothing is copied.
///
/// One vertex stands for each node as an *end* of walks. That is its accepting product state, or if
/// it may have several, a further vertex that all of them lead to.
class CompactProduct {
 public:
  /// Any call may throw std::bad_alloc, from `memory` or for want of numbers, after which this can
  /// only be destroyed. The references outlive this.
  CompactProduct(Product& product, std::pmr::memory_resource& memory, SearchContext& context);

  /// Every vertex is below this. It grows with each call that is not const.
  [[nodiscard]] std::size_t size() const noexcept { return rows_.size(); }

  Vertex start_at(NodeId node) { return number({node}); }
  /// kNoVertex if no accepting vertex of that node has a number yet.
  Vertex find_end(NodeId node);

  [[nodiscard]] NodeId node(Vertex vertex) const noexcept {
    return vertex < own_numbers_ ? vertex : nodes_[vertex - own_numbers_];
  }
  /// The end that a walk to this vertex has reached; kNoVertex if it does not match yet.
  [[nodiscard]] Vertex end(Vertex vertex) const noexcept {
    if (vertex >= own_numbers_) return ends_[vertex - own_numbers_];
    return main_state_accepts_ ? vertex : kNoVertex;
  }

  /// Reads the steps out of those that have not been expanded before.
  void expand(std::span<const Vertex> vertices);
  /// Needs a vertex that has been expanded. Valid while `*this` lives.
  [[nodiscard]] std::span<const Vertex> successors(Vertex vertex) const noexcept {
    return {rows_[vertex].first, rows_[vertex].size};
  }

  /// Starts to load those.
  void prefetch(Vertex vertex) const noexcept {
    __builtin_prefetch(rows_[vertex].first);
    __builtin_prefetch(rows_[vertex].first + rows_[vertex].size);
  }

  /// The states of the nondeterministic automaton that the graph has edges to enter.
  static std::vector<State> states_of(Product& product);

 private:
  static constexpr std::uint32_t kUnread = std::numeric_limits<std::uint32_t>::max();

  static constexpr std::size_t kReadTogether = 128;
  static constexpr Vertex kMostVertices = kNoVertex / 2;

  struct Successors {
    const Vertex* first = nullptr;
    std::uint32_t size = kUnread;
    State state = Automaton::kInitial;
  };
  struct Unread {
    ProductState from;
    Vertex vertex = 0;

    [[nodiscard]] ProductState product_state() const noexcept { return from; }
  };

  void choose_main_state();
  Vertex number(ProductState product_state);
  [[nodiscard]] Vertex find(ProductState product_state);
  Vertex add_product_state(ProductState product_state);
  Vertex add_vertex(NodeId node, Successors row);
  void read_rows();
  const RowArrays* arrays_of_vertices(State state);
  void point_at_rows(const RowArrays& arrays);
  void read_row(const Unread& unread);

  Product& product_;
  SearchContext& context_;
  std::vector<State> accepting_states_;
  State main_state_ = Automaton::kInitial;
  bool main_state_accepts_ = false;
  Vertex own_numbers_ = 0;  ///< in the main state, the nodes below this are their own numbers
  ProductStateMap<Vertex> numbers_;  ///< of all others
  NodeMap<Vertex> further_ends_;
  std::pmr::vector<NodeId> nodes_;  ///< by vertex, from `own_numbers_` on
  std::pmr::vector<Vertex> ends_;   ///< likewise
  std::pmr::vector<Successors> rows_;
  std::pmr::monotonic_buffer_resource row_memory_;
  std::pmr::vector<Vertex> row_;  ///< room for the one being read
  std::vector<Unread> unread_;    ///< at most kReadTogether, all in one state
};

}  // namespace pathfinder::pathmodes
