#include <utility>

#include "rdf_store/adjacency/edge_scan.hpp"
#include "rdf_store/adjacency_reader.hpp"
#include "rdf_store/id_bitmap.hpp"

namespace pathfinder::rdf_store {
namespace {

/// The set's one named graph, if it has fewer quads than a scan of the edges would read.
std::optional<TermId> small_graph(const Snapshot& snapshot, const EdgeSet& set) {
  if (set.between_nodes) return {};
  const std::span<const TermId> graphs = set.graphs.listed();
  if (set.graphs.is_complement() || graphs.size() != 1 || graphs[0] == kDefaultGraph) return {};
  const Counts scanned =
      set.predicate == kAnyPredicate ? snapshot.counts() : snapshot.counts(set.predicate);
  if (snapshot.estimate(Permutation::kGspo, graphs) >= scanned.quads) return {};
  return graphs[0];
}

}  // namespace

class SourceCursor::Impl {
 public:
  Impl(const Snapshot& snapshot, const EdgeSet& set, support::MemoryBudget& budget,
       const support::Cancellation& cancellation)
      : cancellation_(cancellation), seen_(budget) {
    if (const std::optional<TermId> graph = small_graph(snapshot, set)) {
      cursor_.emplace(snapshot, Permutation::kGspo).seek({*graph});
      column_ = set.direction == Direction::kForward ? 1 : 3;
      only_predicate_ = set.predicate;
      sorted_ = set.direction == Direction::kForward;
    } else {
      scan_.emplace(snapshot, set, cancellation);
      column_ = scan_->source_column();
      sorted_ = column_ < scan_->target_column();
      if (sorted_ && set.between_nodes) find_arrays(snapshot, set, budget);
    }
  }

  std::span<const TermId> next() {
    batch_.clear();
    if (rows_) return next_from_arrays();
    while (batch_.empty()) {
      cancellation_.check();
      const std::span<const Tuple> tuples = scan_ ? scan_->next() : cursor_->next();
      if (tuples.empty()) break;
      for (const Tuple& tuple : tuples) {
        if (only_predicate_ != kAnyPredicate && tuple[2] != only_predicate_) continue;
        if (is_new(tuple[column_])) batch_.push_back(tuple[column_]);
      }
    }
    return batch_;
  }

 private:
  /// Any arrays of these edges that the store has give the same nodes in the same order.
  void find_arrays(const Snapshot& snapshot, EdgeSet set, support::MemoryBudget& budget) {
    for (const std::optional<Reifiers>& records :
         {std::optional<Reifiers>(), std::optional(Reifiers())}) {
      set.reifiers = records;
      rows_ = reader_.emplace(snapshot, set, budget, cancellation_).plain_rows();
      if (rows_ && rows_->changed.empty()) return;
    }
    rows_.reset();
    reader_.reset();
  }

  std::span<const TermId> next_from_arrays() {
    constexpr std::size_t kEnough = 512;
    const RowNumbers& numbers = rows_->numbers;
    for (std::uint64_t id = bits_of(last_);
         batch_.size() < kEnough && (id = numbers.first_from(id + 1)) < numbers.bound;) {
      last_ = TermId{id};
      if (!rows_->of(id).empty()) batch_.push_back(last_);
    }
    return batch_;
  }

  bool is_new(TermId node) {
    return sorted_ ? std::exchange(last_, node) != node : seen_.insert(node);
  }

  const support::Cancellation& cancellation_;
  std::optional<EdgeScan> scan_;
  std::optional<QuadCursor> cursor_;  ///< in its place, for a small graph
  std::optional<AdjacencyReader> reader_;
  std::optional<PlainRows> rows_;  ///< of that; if set, they are read in place of the scan
  std::size_t column_ = 0;
  TermId only_predicate_ = kAnyPredicate;  ///< for kGspo, which cannot seek to it
  bool sorted_ = false;                    ///< whether the column ascends
  TermId last_ = kNoTerm;
  IdBitmap seen_;
  std::vector<TermId> batch_;
};

SourceCursor::SourceCursor(const Snapshot& snapshot, const EdgeSet& edges,
                           support::MemoryBudget& budget, const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(snapshot, edges, budget, cancellation)) {}

SourceCursor::SourceCursor(SourceCursor&&) noexcept = default;
SourceCursor::~SourceCursor() = default;

std::span<const TermId> SourceCursor::next() { return impl_->next(); }

}  // namespace pathfinder::rdf_store
