#include "rdf_store/adjacency/edge_scan.hpp"

#include <algorithm>

namespace pathfinder::rdf_store {
namespace {

Permutation order_of(const EdgeSet& set) {
  return set.predicate == kAnyPredicate ? order_by_source(set.direction) : Permutation::kPos;
}

}  // namespace

EdgeScan::EdgeScan(const Snapshot& snapshot, const EdgeSet& set,
                   const support::Cancellation& cancellation)
    : cancellation_(cancellation),
      predicate_(set.predicate),
      cursor_(snapshot, order_of(set), set.graphs, Graphs::kMerged, &cancellation) {
  for (std::size_t i = 0; i < columns_.size(); ++i) columns_[columns_of(order_of(set))[i]] = i;
  source_ = columns_[set.direction == Direction::kForward ? 0 : 2];
  if (set.between_nodes) test_.emplace(snapshot, set.graphs, cancellation);
  // Where the order allows it, the seek leaves out inline values and triple terms.
  if (set.between_nodes) ids_ = kDictionaryIds;
  rewind();
}

void EdgeScan::rewind() {
  const std::span prefix(&predicate_, predicate_ == kAnyPredicate ? 0 : 1);
  ids_ ? cursor_.seek(prefix, *ids_) : cursor_.seek(prefix);
}

void EdgeScan::expect(std::uint64_t edges) {
  if (test_) test_->expect(edges);
}

std::span<const Tuple> EdgeScan::next() {
  const auto is_edge = [this](const Tuple& tuple) {
    return test_->is_edge(tuple[columns_[0]], tuple[columns_[1]], tuple[columns_[2]]);
  };
  while (true) {
    cancellation_.check();
    const std::span<const Tuple> tuples = cursor_.next();
    if (tuples.empty() && !has_dropped_) test_.reset();  // a further pass need not test
    if (!test_ || std::ranges::all_of(tuples, is_edge)) return tuples;
    has_dropped_ = true;
    kept_.clear();
    std::ranges::copy_if(tuples, std::back_inserter(kept_), is_edge);
    if (!kept_.empty()) return kept_;
  }
}

}  // namespace pathfinder::rdf_store
