#include "rdf_store/adjacency/csr.hpp"

#include <limits>
#include <utility>

#include "rdf_store/adjacency/edge_scan.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::uint64_t kMost32Bits = std::numeric_limits<std::uint32_t>::max();

/// The array over all ids is used up to this many ids for each row. It is then less than twice the
/// size of the hash table, and several times as quick.
constexpr std::uint64_t kMostIdsPerRow = 16;
constexpr std::size_t kBytesPerHashedRow = 40;

// What one seek costs, in each of the things that a build does.
constexpr std::uint64_t kEdgesPerSeek = 128;
constexpr std::uint64_t kDenseIdsPerSeek = 1024;
constexpr std::uint64_t kHashedRowsPerSeek = 32;

/// Calls `visit(source, predicate, target)`. The predicate is right only for kAnyPredicate.
template <typename Visit>
void for_each_edge(const Snapshot& snapshot, const EdgeSet& set,
                   const support::Cancellation& cancellation, Visit visit) {
  EdgeScan scan(snapshot, set, cancellation);
  for (auto tuples = scan.cursor.next(); !tuples.empty(); tuples = scan.cursor.next()) {
    cancellation.check();
    for (const Tuple& tuple : tuples) visit(tuple[scan.source], tuple[1], tuple[scan.target]);
  }
}

}  // namespace

Csr::Forecast::Forecast(const Snapshot& snapshot, const EdgeSet& set) {
  const bool any = set.predicate == kAnyPredicate;
  const Counts counts = any ? snapshot.counts() : snapshot.counts(set.predicate);
  edges = counts.quads;
  rows = set.direction == Direction::kForward ? counts.subjects : counts.objects;
  dense_ids = snapshot.id_bound() <= rows * kMostIdsPerRow ? snapshot.id_bound() : 0;
  const std::uint64_t hashed_rows = dense_ids == 0 ? rows : 0;
  bytes = (edges + dense_ids) * sizeof(std::uint32_t) + hashed_rows * kBytesPerHashedRow +
          (any ? edges * sizeof(TermId) : 0);
  cost_in_seeks =
      edges / kEdgesPerSeek + dense_ids / kDenseIdsPerSeek + hashed_rows / kHashedRowsPerSeek;
}

// A counting sort: one pass counts each row's edges, and a second puts them in place.
Csr::Csr(const Snapshot& snapshot, const EdgeSet& set, support::MemoryBudget& memory,
         const support::Cancellation& cancellation)
    : memory_(support::MemoryBudget::kUnlimited, &memory) {
  const Forecast forecast(snapshot, set);
  if (forecast.edges > kMost32Bits) {
    throw support::LimitError(support::LimitError::Resource::kMemory, "too many edges for arrays");
  }
  dense_ids_ = forecast.dense_ids;
  starts_.resize(dense_ids_ + 1);
  if (dense_ids_ == 0) hashed_.reserve(forecast.rows);

  std::uint64_t target_bits = 0;
  for_each_edge(snapshot, set, cancellation, [&](TermId source, TermId, TermId target) {
    ++end_of_row(source);
    target_bits |= bits_of(target);
  });

  const std::uint32_t size = lay_out_rows();
  const bool narrow = target_bits <= kMost32Bits;
  const bool any = set.predicate == kAnyPredicate;
  narrow_nodes_.resize(narrow ? size : 0);
  wide_nodes_.resize(narrow ? 0 : size);
  predicates_.resize(any ? size : 0);
  for_each_edge(snapshot, set, cancellation, [&](TermId source, TermId predicate, TermId target) {
    const std::uint32_t place = end_of_row(source)++;
    if (narrow) {
      __builtin_prefetch(&narrow_nodes_[place], 1);  // stores alone miss the cache one at a time
      narrow_nodes_[place] = static_cast<std::uint32_t>(bits_of(target));
    } else {
      wide_nodes_[place] = target;
    }
    if (any) predicates_[place] = predicate;
  });
}

std::uint32_t& Csr::end_of_hashed_row(TermId node) { return hashed_[node].end; }

/// Turns each row's count into an empty row at its place. Returns the number of edges.
std::uint32_t Csr::lay_out_rows() {
  std::uint32_t size = 0;
  const auto lay_out = [&](std::uint32_t& end) {
    rows_ += end != 0 ? 1 : 0;
    size += std::exchange(end, size);
  };
  for (std::uint32_t& end : starts_) lay_out(end);
  for (auto& [node, row] : hashed_) {
    lay_out(row.end);
    row.begin = row.end;
  }
  return size;
}

Csr::Row Csr::row_of(TermId node) const noexcept {
  if (is_dense(node)) return {starts_[bits_of(node)], starts_[bits_of(node) + 1]};
  const auto found = hashed_.find(node);
  return found == hashed_.end() ? Row{} : found->second;
}

Edges Csr::edges(TermId node, std::pmr::vector<TermId>& buffer) const {
  const Row row = row_of(node);
  const std::size_t size = row.end - row.begin;
  Edges edges;
  if (!predicates_.empty()) edges.predicates = std::span(predicates_).subspan(row.begin, size);
  if (!wide_nodes_.empty()) {
    edges.nodes = std::span(wide_nodes_).subspan(row.begin, size);
    return edges;
  }
  if (buffer.size() < size) buffer.resize(size);
  for (std::size_t i = 0; i < size; ++i) buffer[i] = TermId{narrow_nodes_[row.begin + i]};
  edges.nodes = std::span(buffer).first(size);
  return edges;
}

std::optional<PlainRows> Csr::plain_rows() const noexcept {
  if (!hashed_.empty() || !wide_nodes_.empty() || dense_ids_ > kMost32Bits) return {};
  return PlainRows{starts_, narrow_nodes_, {}};
}

}  // namespace pathfinder::rdf_store
