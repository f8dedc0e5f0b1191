#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/product/product.hpp"

namespace pathfinder::pathmodes {

/// A product state, as a CostTable numbers it.
using Vertex = std::uint32_t;
inline constexpr Vertex kNoVertex = ~Vertex{0};

/// A weighted product written out: every step that the rules allow, with its cost, in compressed
/// sparse rows for both headings. A search on it asks nothing of the graph, the automaton or the
/// rules. Any number of threads may read it.
///
/// The automaton is the deterministic one, so each matching walk is one sequence of arcs. The walk
/// of no steps is left to the caller, so that `:p+` can have one state as `:p*` has.
class CostTable {
 public:
  struct Arc {
    double weight;
    Vertex head;
    std::uint32_t step;  ///< the same in both headings
  };

  /// About what a table takes for each arc, with records of two words.
  static constexpr std::size_t kBytesPerArc = 64;

  /// Weighs every step of `forward`, and throws what its rules do. Throws LimitError if the table
  /// does not fit `memory`, which outlives it, or has many times the `expected_arcs`.
  CostTable(Product& forward, std::uint64_t expected_arcs, SearchContext& context,
            support::MemoryBudget& memory);

  /// Multiplies each weight by `scale`, and rounds it. Sums of decimals can so be made exact.
  void scale_weights(double scale);
  /// A weight is a cost times this.
  [[nodiscard]] double scale() const noexcept { return scale_; }
  /// A power of two that few of a vertex's arcs weigh less than.
  [[nodiscard]] double light_weight() const noexcept { return light_weight_; }

  [[nodiscard]] std::size_t size() const noexcept { return nodes_.size(); }
  [[nodiscard]] bool has_arcs() const noexcept { return !letter_of_.empty(); }
  /// If so, a walk that repeats no vertex repeats no node.
  [[nodiscard]] bool has_one_state() const noexcept { return has_one_state_; }

  /// All arcs of one heading.
  struct Rows {
    [[nodiscard]] std::span<const Arc> of(Vertex vertex) const noexcept {
      return {arcs + starts[vertex], arcs + starts[vertex + 1]};
    }

    const std::uint32_t* starts;
    const Arc* arcs;
  };
  [[nodiscard]] Rows rows(Heading heading) const noexcept {
    const auto side = static_cast<std::size_t>(heading);
    return {starts_[side].data(), arcs_[side].data()};
  }

  [[nodiscard]] NodeId node(Vertex vertex) const noexcept { return nodes_[vertex]; }
  /// Whether a match in this heading may begin at the vertex, and so one in the other end there.
  [[nodiscard]] bool is_origin(Heading heading, Vertex vertex) const noexcept {
    return has_one_state_ || (origins_[vertex] >> static_cast<unsigned>(heading) & 1U) != 0;
  }
  [[nodiscard]] std::vector<Vertex> origins(Heading heading, NodeId node) const;

  /// What Arc::step stands for, as taken in `heading` to the node `to`.
  [[nodiscard]] Step step(Heading heading, std::uint32_t step, NodeId to) const noexcept {
    const Letter& letter = letters_[letter_of_[step]];
    return {to, letter.label, letter.inverse == (heading == Heading::kForward), letter.mark,
            record_width_ == 0 ? nullptr : &records_[step * record_width_]};
  }

 private:
  class Builder;
  struct Letter {
    Label label;
    bool inverse;
    Mark mark;

    friend auto operator<=>(const Letter&, const Letter&) = default;
  };

  void transpose(SearchContext& context);
  void index_nodes(SearchContext& context);
  void choose_light_weight();

  std::pmr::vector<NodeId> nodes_;
  std::pmr::vector<std::uint8_t> origins_;  ///< a bit for each heading
  std::pmr::vector<Vertex> by_node_;
  std::array<std::pmr::vector<std::uint32_t>, 2> starts_;
  std::array<std::pmr::vector<Arc>, 2> arcs_;
  std::pmr::vector<Letter> letters_;
  std::pmr::vector<std::uint32_t> letter_of_;  ///< by step
  std::pmr::vector<Word> records_;             ///< likewise
  std::size_t record_width_ = 0;
  bool has_one_state_ = false;
  double scale_ = 1;
  double light_weight_ = 1;
};

}  // namespace pathfinder::pathmodes
