#pragma once

#include <array>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "pathmodes/product/node_map.hpp"
#include "pathmodes/walks/bottom_up.hpp"
#include "pathmodes/walks/walk_dag.hpp"

namespace pathfinder::pathmodes {

/// One thread's share of a WideLevel: it reads the rows of a few hundred nodes together, and lists
/// the steps that the search may want. It changes nothing but itself.
///
/// Whether a step is wanted is as good as random, and so is the length of a row. So the rows are
/// read as one list of edges, by a loop with no branch that depends on either.
class RowScanner {
 public:
  /// The most nodes that one call takes.
  static constexpr std::size_t kMostNodes = 256;

  /// A transition, with the arrays that are read for it: bottom-up, those of the reverse edges.
  struct Input {
    State from;
    const Transition* transition;
    const RowArrays* rows;
    const NodeSet* full;  ///< in the state that it leads to
  };

  /// A step from the frontier.
  struct Hit {
    NodeId node;  ///< where it leads
    Index from;
    std::uint32_t edge;  ///< its place in the arrays
  };

  /// Some hits of one input.
  struct Piece {
    /// If null, there is one hit, whose row was not read because it is stale or very long. The
    /// search must read it: top-down that of `from`, and bottom-up that of `node`.
    const Input* input = nullptr;
    std::span<const Hit> hits;
    /// If not empty, each hit stands for all steps into its node, and so many walks.
    std::span<const std::uint64_t> walks;
  };

  explicit RowScanner(std::pmr::memory_resource& memory);

  /// Finds the steps out of `visits`, of which the first has the index `first`, to product states
  /// that are not full. `inputs` has the transitions of all their states, grouped by state.
  void scan_top_down(std::span<const WalkDag::Visit> visits, Index first,
                     std::span<const Input> inputs);
  /// Finds the steps from the frontier of `level` into `nodes`: for each the first, or all of them
  /// in a row.
  void scan_bottom_up(std::span<const NodeId> nodes, const Input& input, const BottomUp& level,
                      bool one_is_enough);

  /// These three tell of all scans since `clear`.
  [[nodiscard]] std::size_t piece_count() const noexcept { return pieces_.size(); }
  [[nodiscard]] std::size_t hit_count() const noexcept { return hit_count_; }
  [[nodiscard]] std::uint64_t work() const noexcept { return work_; }
  /// Valid until the next scan.
  [[nodiscard]] Piece piece(std::size_t index) const noexcept;
  void clear() noexcept;

 private:
  using Ranges = std::array<RowArrays::Range, kMostNodes>;

  struct StoredPiece {
    const Input* input;
    std::size_t first;  ///< of its hits
    std::size_t size;
    bool is_summed;
  };

  void find_rows(std::span<const NodeId> nodes, std::span<const Input> inputs);
  std::span<Hit> keep_edges(const RowArrays& rows, std::span<const RowArrays::Range> ranges,
                            NodeSet::View set, bool members);
  std::span<Hit> keep_first_edges(const RowArrays& rows, std::span<const RowArrays::Range> ranges,
                                  NodeSet::View set);
  std::size_t sum_walks(std::span<const NodeId> nodes, const RowArrays& rows,
                        NodeMap<Index>::View walks);
  Hit* make_room(std::size_t hits);
  void add_piece(const Input* input, std::size_t size, bool is_summed = false);

  std::array<Index, kMostNodes> tags_{};  ///< by row: what its hits have as `from`
  std::pmr::vector<Ranges> ranges_;       ///< by input
  std::pmr::vector<std::uint8_t> row_at_;
  std::pmr::vector<Hit> hits_;             ///< past `hit_count_`, only room
  std::pmr::vector<std::uint64_t> walks_;  ///< by hit, as far as one is summed
  std::pmr::vector<StoredPiece> pieces_;
  std::size_t hit_count_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace pathfinder::pathmodes
