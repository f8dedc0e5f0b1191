#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "rdf_store/term_id.hpp"
#include "support/cancellation.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::rdf_store {

class Snapshot;
struct EdgeSet;

/// The edges that leave one node. They are distinct, and sorted by predicate and then by node.
struct Edges {
  std::span<const TermId> nodes;       ///< where each leads
  std::span<const TermId> predicates;  ///< beside `nodes`; empty when one predicate was asked for
};

/// An EdgeSet as compressed sparse rows. Immutable, so any number of queries may share it.
///
/// Rows are found through an array over the dictionary's ids if enough of those have one, and
/// otherwise, as for inline values, through a hash table.
class Csr {
 public:
  /// Throws LimitError if the arrays do not fit `memory`.
  Csr(const Snapshot& snapshot, const EdgeSet& edges, std::pmr::memory_resource& memory,
      const support::Cancellation& cancellation);

  /// What building would take, from the store's statistics.
  struct Forecast {
    std::uint64_t edges = 0;
    std::uint64_t dense_ids = 0;
    std::uint64_t hashed_rows = 0;
    std::size_t bytes = 0;
  };
  static Forecast forecast(const Snapshot& snapshot, const EdgeSet& edges);

  /// Empty for a node with no such edge. Valid while `*this` lives.
  [[nodiscard]] Edges edges(TermId node) const noexcept {
    const Row row = row_of(node);
    const std::size_t size = row.end - row.begin;
    if (predicates_.empty()) return {{nodes_.data() + row.begin, size}, {}};
    return {{nodes_.data() + row.begin, size}, {predicates_.data() + row.begin, size}};
  }

  void prefetch_row(TermId node) const noexcept {
    if (bits_of(node) < dense_ids_) __builtin_prefetch(starts_.data() + bits_of(node));
  }
  void prefetch_edges(TermId node) const noexcept {
    if (bits_of(node) < dense_ids_) __builtin_prefetch(nodes_.data() + starts_[bits_of(node)]);
  }

 private:
  struct Row {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  [[nodiscard]] Row row_of(TermId node) const noexcept {
    if (bits_of(node) < dense_ids_) return {starts_[bits_of(node)], starts_[bits_of(node) + 1]};
    const auto found = hashed_.find(node);
    return found == hashed_.end() ? Row{} : found->second;
  }

  std::uint32_t lay_out_rows();

  std::uint64_t dense_ids_ = 0;
  std::pmr::vector<std::uint32_t> starts_;
  support::HashMap<TermId, Row> hashed_;
  std::pmr::vector<TermId> nodes_;
  std::pmr::vector<TermId> predicates_;
};

}  // namespace pathfinder::rdf_store
