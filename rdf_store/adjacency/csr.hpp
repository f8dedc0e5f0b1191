#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "rdf_store/adjacency_reader.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::rdf_store {

class ArrayFile;
class EdgeScan;

/// One step of AdjacencyReader::follow: writes what fits of `row`, the neighbours of the node that
/// `at` is on, and moves `at`. Returns how many it wrote.
template <typename Node>
std::size_t copy_row(std::span<const Node> row, AdjacencyReader::Position& at,
                     std::span<std::uint32_t> rows, std::span<TermId> targets) noexcept {
  PATHFINDER_DEBUG_CHECK(at.edge <= row.size());
  const std::size_t count = std::min(row.size() - at.edge, targets.size());
  std::fill_n(rows.begin(), count, static_cast<std::uint32_t>(at.row));
  std::ranges::transform(row.subspan(at.edge, count), targets.begin(),
                         [](Node node) { return TermId{node}; });
  at.edge += count;
  if (at.edge == row.size()) at = {.row = at.row + 1};
  return count;
}

/// An EdgeSet as compressed sparse rows. Immutable, so any number of queries may share it.
///
/// A row is found by the id itself if many of the dictionary's terms have one, by counting in a
/// bitmap if some have, and otherwise, as for inline values, through a hash table. Targets take 32
/// bits if they all fit.
class Csr {
 public:
  /// What building would take, from the store's statistics, which count all graphs.
  struct Forecast {
    Forecast(const Snapshot& snapshot, const EdgeSet& set);

    std::uint64_t edges = 0;
    std::uint64_t rows = 0;
    std::uint64_t numbered_ids = 0;  ///< those below this have no need of the hash table
    std::uint64_t words = 0;         ///< of the bitmap, if there is one
    std::size_t bytes = 0;           ///< at the peak of the build
    std::uint64_t cost_in_seeks = 0;
  };

  /// Throws LimitError if the arrays do not fit `memory`, or there are 2^32 edges or more.
  Csr(const Snapshot& snapshot, const EdgeSet& set, support::MemoryBudget& memory,
      const support::Cancellation& cancellation);

  /// Reads from a file, whose size it charges to `memory`. Throws LimitError if that does not fit.
  Csr(std::shared_ptr<const ArrayFile> file, support::MemoryBudget& memory);

  /// Empty for a node with no such edge. The result may lie in `buffer`.
  [[nodiscard]] Edges edges(TermId node, std::pmr::vector<TermId>& buffer) const;

  /// How many nodes `follow` and `degrees` take at once, so that their waits for memory overlap.
  static constexpr std::size_t kMostNodes = 128;

  /// As in AdjacencyReader. Needs at most kMostNodes from `at` on.
  [[nodiscard]] std::size_t follow(std::span<const TermId> nodes, AdjacencyReader::Position& at,
                                   std::span<std::uint32_t> rows,
                                   std::span<TermId> targets) const noexcept;
  /// As in AdjacencyReader. Needs at most kMostNodes.
  void degrees(std::span<const TermId> nodes, std::span<std::uint64_t> out) const noexcept;

  /// With no changed nodes.
  [[nodiscard]] std::optional<PlainRows> plain_rows() const noexcept;

  /// Whether it reads from a file that someone has since written to. It must then not be used.
  [[nodiscard]] bool has_lost_its_file() const noexcept;

  [[nodiscard]] std::uint64_t rows() const noexcept { return rows_; }
  [[nodiscard]] std::size_t bytes() const noexcept { return memory_.used(); }

 private:
  struct Row {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  [[nodiscard]] bool is_numbered(TermId node) const noexcept {
    return bits_of(node) < numbers_.bound;
  }
  [[nodiscard]] std::span<const std::uint32_t> starts() const noexcept;
  [[nodiscard]] std::span<const std::uint32_t> narrow_nodes() const noexcept;
  [[nodiscard]] Row row_of(TermId node) const noexcept;
  /// Sets `out[i]` to the row of `nodes[i]`.
  void find_rows(std::span<const TermId> nodes, std::span<Row> out) const noexcept;
  template <typename Node>
  static std::size_t copy_rows(std::span<const Node> neighbours, std::span<const Row> found,
                               AdjacencyReader::Position& position, std::span<std::uint32_t> rows,
                               std::span<TermId> targets) noexcept;

  std::uint32_t& end_of_row(TermId node) {
    return is_numbered(node) ? starts_[numbers_.of(bits_of(node)) + 1] : end_of_hashed_row(node);
  }
  [[gnu::noinline]] std::uint32_t& end_of_hashed_row(TermId node);
  std::uint64_t number_rows(EdgeScan& scan);
  std::uint32_t lay_out_rows();
  static void require_32_bits(std::uint64_t edges);

  [[nodiscard]] std::optional<std::uint32_t> place_of(TermId source, TermId predicate,
                                                      TermId target) const;
  void add_records(const Snapshot& snapshot, const EdgeSet& set,
                   const support::Cancellation& cancellation);
  void sort_rows(const EdgeSet& set, const support::Cancellation& cancellation);
  void add_stream(std::size_t key_word, const support::Cancellation& cancellation);
  void repeat_triples(std::span<const std::uint32_t> places);

  support::MemoryBudget memory_;
  std::shared_ptr<const ArrayFile> file_;  ///< if set, it stands in for all the vectors
  support::Reservation file_memory_{memory_};
  std::uint64_t rows_ = 0;
  std::pmr::vector<RowNumbers::Word> words_{&memory_};
  RowNumbers numbers_;
  std::pmr::vector<std::uint32_t> starts_{&memory_};
  support::HashMap<TermId, Row> hashed_{&memory_};
  std::pmr::vector<std::uint32_t> narrow_nodes_{&memory_};
  std::pmr::vector<TermId> wide_nodes_{&memory_};
  std::pmr::vector<TermId> predicates_{&memory_};
  std::pmr::vector<EdgeWord> records_{&memory_};
  std::pmr::vector<EdgeWord> stream_keys_{&memory_};
  std::pmr::vector<std::uint32_t> stream_sources_{&memory_};
  std::pmr::vector<std::uint32_t> stream_targets_{&memory_};
  std::pmr::vector<std::uint32_t> stream_places_{&memory_};
  std::size_t record_width_ = 0;
  std::uint64_t node_bound_ = 0;
};

}  // namespace pathfinder::rdf_store
