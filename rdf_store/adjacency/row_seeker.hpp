#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "rdf_store/adjacency/edge_records.hpp"
#include "rdf_store/adjacency_reader.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::rdf_store {

/// Reads the rows of an EdgeSet from the permutations, a seek each. For one thread.
class RowSeeker {
 public:
  static constexpr std::size_t kWholeRow = ~std::size_t{0};

  /// `charge` is told what each call has cost, in seeks. The references outlive this.
  RowSeeker(const Snapshot& snapshot, const EdgeSet& set, std::function<void(std::uint64_t)> charge,
            support::MemoryBudget& budget, const support::Cancellation& cancellation);

  /// A row with no records ends early, and `has_more`, once it has `piece` edges. The result is
  /// valid until the next call.
  Edges read_row(TermId node, std::size_t piece = kWholeRow);
  /// The next piece of that row.
  Edges read_on(std::size_t piece);
  /// As `read_row`, but does not read again the row that it gave last.
  std::span<const TermId> neighbours(TermId node);

  std::uint64_t count_row(TermId node);

  /// If seeks wait for the disk, brings the blocks of these rows into the cache together.
  void read_ahead(std::span<const TermId> nodes) const;

  /// About how many seeks so many rows take.
  [[nodiscard]] std::uint64_t seeks_for(std::uint64_t rows) const;

 private:
  QuadCursor& seek(TermId node);
  NodeTest* node_test();
  bool may_be_end(TermId id, bool is_source);
  void add_records(TermId node);

  const Snapshot& snapshot_;
  const EdgeSet& set_;
  std::function<void(std::uint64_t)> charge_;
  const support::Cancellation& cancellation_;
  std::optional<QuadCursor> cursor_;
  std::optional<TermId> node_in_hand_;  ///< whose whole row is in the next three
  std::pmr::vector<TermId> nodes_;
  std::pmr::vector<TermId> predicates_;
  std::pmr::vector<EdgeWord> records_;
  std::optional<EdgeRecords> record_finder_;
  std::optional<NodeTest> node_test_;
};

}  // namespace pathfinder::rdf_store
