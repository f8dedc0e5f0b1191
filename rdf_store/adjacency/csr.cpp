#include "rdf_store/adjacency/csr.hpp"

#include <bit>
#include <limits>
#include <utility>

#include "rdf_store/adjacency/array_file.hpp"
#include "rdf_store/adjacency/edge_records.hpp"
#include "rdf_store/adjacency/edge_scan.hpp"
#include "rdf_store/object_kinds.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::uint64_t kMost32Bits = std::numeric_limits<std::uint32_t>::max();

// The most ids for each row at which an array over all ids, and else a bitmap, is used. Each is
// then less than twice the size of the hash table, and several times as quick.
constexpr std::uint64_t kMostIdsPerArrayRow = 8;
constexpr std::uint64_t kMostIdsPerBitmapRow = 256;
constexpr std::size_t kBytesPerHashedRow = 40;
constexpr std::size_t kBytesToPlaceRecord = 20;
constexpr std::size_t kBytesPerStreamedEdge = 20;

// What one seek costs, in each of the things that a build does.
constexpr std::uint64_t kEdgesPerSeek = 128;
constexpr std::uint64_t kSlotsPerSeek = 1024;
constexpr std::uint64_t kHashedRowsPerSeek = 32;
constexpr std::uint64_t kReifiersPerSeek = 64;
constexpr std::uint64_t kRecordsPerSeek = 32;

/// Makes one pass, and calls `visit(source, predicate, target)`. The predicate is right only for
/// kAnyPredicate.
template <typename Visit>
void for_each_edge(EdgeScan& scan, Visit visit) {
  scan.rewind();
  const std::size_t source = scan.source_column();
  const std::size_t target = scan.target_column();
  for (auto tuples = scan.next(); !tuples.empty(); tuples = scan.next()) {
    for (const Tuple& tuple : tuples) visit(tuple[source], tuple[1], tuple[target]);
  }
}

}  // namespace

Csr::Forecast::Forecast(const Snapshot& snapshot, const EdgeSet& set) {
  const bool any = set.predicate == kAnyPredicate;
  const Counts counts = any ? snapshot.counts() : snapshot.counts(set.predicate);
  edges = counts.quads;
  rows = set.direction == Direction::kForward ? counts.subjects : counts.objects;
  if (any && set.between_nodes) {
    edges = estimate_edges_between_nodes(snapshot);
    rows = std::min(rows, edges);
  }
  const std::uint64_t ids = snapshot.id_bound();
  numbered_ids = ids <= rows * kMostIdsPerBitmapRow ? ids : 0;
  words = numbered_ids > rows * kMostIdsPerArrayRow ? ids / RowNumbers::kIdsPerWord + 1 : 0;
  const std::uint64_t starts = words != 0 ? rows : numbered_ids;
  const std::uint64_t hashed_rows = numbered_ids == 0 ? rows : 0;
  bytes = (edges + starts) * sizeof(std::uint32_t) + words * sizeof(RowNumbers::Word) +
          hashed_rows * kBytesPerHashedRow + (any ? edges * sizeof(TermId) : 0);
  cost_in_seeks = counts.quads / kEdgesPerSeek + (starts + words) / kSlotsPerSeek +
                  hashed_rows / kHashedRowsPerSeek;
  if (!set.reifiers) return;

  // The statistics do not say whose reifiers they count, so take the predicate's share of them.
  const std::uint64_t all_reifiers = snapshot.counts(reifies_id(snapshot)).quads;
  const std::uint64_t per_triple = all_reifiers / (snapshot.triple_term_count() + 1) + 1;
  const std::uint64_t records = std::max(edges, std::min(all_reifiers, edges * per_triple));
  bytes += records * (set.record_width() * sizeof(EdgeWord) + kBytesToPlaceRecord);
  if (set.reifiers->sort_by) bytes += records * kBytesPerStreamedEdge;
  cost_in_seeks += all_reifiers / kReifiersPerSeek + records / kRecordsPerSeek;
}

// A counting sort: one pass counts each row's edges, and a second puts them in place.
Csr::Csr(const Snapshot& snapshot, const EdgeSet& set, support::MemoryBudget& memory,
         const support::Cancellation& cancellation)
    : memory_(support::MemoryBudget::kUnlimited, &memory) {
  const Forecast forecast(snapshot, set);
  require_32_bits(set.predicate == kAnyPredicate ? snapshot.counts().quads : forecast.edges);
  EdgeScan scan(snapshot, set, cancellation);
  scan.expect(forecast.edges);
  words_.resize(forecast.words);
  numbers_ = {forecast.numbered_ids, words_};
  starts_.resize((words_.empty() ? numbers_.bound : number_rows(scan)) + 1);
  if (numbers_.bound == 0) hashed_.reserve(forecast.rows);

  TermId greatest_source = kNoTerm;
  TermId greatest_target = kNoTerm;
  for_each_edge(scan, [&](TermId source, TermId, TermId target) {
    ++end_of_row(source);
    greatest_source = std::max(greatest_source, source);
    greatest_target = std::max(greatest_target, target);
  });

  const std::uint32_t size = lay_out_rows();
  node_bound_ = bits_of(std::max(greatest_source, greatest_target)) + 1;
  const bool narrow = bits_of(greatest_target) <= kMost32Bits;
  const bool any = set.predicate == kAnyPredicate;
  narrow_nodes_.resize(narrow ? size : 0);
  wide_nodes_.resize(narrow ? 0 : size);
  predicates_.resize(any ? size : 0);
  for_each_edge(scan, [&](TermId source, TermId predicate, TermId target) {
    const std::uint32_t place = end_of_row(source)++;
    if (narrow) {
      __builtin_prefetch(&narrow_nodes_[place], 1);  // stores alone miss the cache one at a time
      narrow_nodes_[place] = static_cast<std::uint32_t>(bits_of(target));
    } else {
      wide_nodes_[place] = target;
    }
    if (any) predicates_[place] = predicate;
  });
  if (!set.reifiers) return;
  add_records(snapshot, set, cancellation);
  if (!set.reifiers->sort_by) return;
  sort_rows(set, cancellation);
  if (!any && plain_rows() && node_bound_ <= kMost32Bits)
    add_stream(1 + *set.reifiers->sort_by, cancellation);
}

Csr::Csr(std::shared_ptr<const ArrayFile> file, support::MemoryBudget& memory)
    : memory_(support::MemoryBudget::kUnlimited, &memory),
      file_(std::move(file)),
      file_memory_(memory_, file_->bytes()),
      rows_(file_->row_count()),
      numbers_(file_->rows().numbers),
      node_bound_(file_->rows().node_bound) {}

void Csr::require_32_bits(std::uint64_t edges) {
  if (edges <= kMost32Bits) return;
  throw support::LimitError(support::LimitError::Resource::kMemory, "too many edges for arrays");
}

std::uint32_t& Csr::end_of_hashed_row(TermId node) { return hashed_[node].end; }

/// Fills the bitmap, in a pass of its own, or drops it if the rows prove to be close together, as
/// when most terms are reifiers. Returns how many rows are numbered.
std::uint64_t Csr::number_rows(EdgeScan& scan) {
  std::uint64_t bound = 0;
  for_each_edge(scan, [&](TermId source, TermId, TermId) {
    if (!is_numbered(source)) return;
    const std::uint64_t id = bits_of(source);
    words_[id / RowNumbers::kIdsPerWord].has_row |= 1U << id % RowNumbers::kIdsPerWord;
    bound = std::max(bound, id + 1);
  });
  std::uint32_t rows = 0;
  for (RowNumbers::Word& word : words_) {
    word.rows_before = rows;
    rows += std::popcount(word.has_row);
  }
  if (bound == 0 || bound > rows * kMostIdsPerArrayRow) return rows;
  decltype(words_)(&memory_).swap(words_);
  numbers_ = {bound, {}};
  return bound;
}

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

}  // namespace pathfinder::rdf_store
