#include "rdf_store/adjacency/row_seeker.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory_resource>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/adjacency/edge_scan.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/keys.hpp"
#include "rdf_store/tables/tuple_block.hpp"

namespace pathfinder::rdf_store {
namespace {

/// Of the three seeks for an edge's record, one as a rule lands in the block in hand.
constexpr std::uint64_t kSeeksPerRecord = 2;

/// Going on to the next block is about half the work of a seek.
constexpr std::uint64_t kBlocksPerSeek = 2;

}  // namespace

RowSeeker::RowSeeker(const Snapshot& snapshot, const EdgeSet& set,
                     std::function<void(std::uint64_t)> charge, support::MemoryBudget& budget,
                     const support::Cancellation& cancellation)
    : snapshot_(snapshot),
      set_(set),
      charge_(std::move(charge)),
      cancellation_(cancellation),
      nodes_(&budget),
      predicates_(&budget),
      records_(&budget) {}

std::span<const TermId> RowSeeker::neighbours(TermId node) {
  if (node != node_in_hand_) read_row(node);
  return nodes_;
}

QuadCursor& RowSeeker::seek(TermId node) {
  if (!cursor_) {
    cursor_.emplace(snapshot_, order_by_source(set_.direction), set_.graphs, Graphs::kMerged,
                    &cancellation_);
  }
  const std::array prefix = {node, set_.predicate};
  cursor_->seek(std::span(prefix).first(set_.predicate == kAnyPredicate ? 1 : 2));
  return *cursor_;
}

Edges RowSeeker::read_row(TermId node, std::size_t piece) {
  const bool has_records = set_.reifiers.has_value();
  seek(node);
  charge_(1);
  node_in_hand_.reset();
  Edges edges = read_on(has_records ? kWholeRow : piece);
  if (node_test_ && !nodes_.empty() && !may_be_end(node, true)) {
    nodes_.clear();
    predicates_.clear();
    edges.has_more = false;
  }
  if (has_records) add_records(node);
  if (!edges.has_more) node_in_hand_ = node;
  return {nodes_, predicates_, records_, edges.has_more};
}

Edges RowSeeker::read_on(std::size_t piece) {
  const bool any = set_.predicate == kAnyPredicate;
  nodes_.clear();
  predicates_.clear();
  NodeTest* const test = node_test();
  std::uint64_t blocks = 0;
  for (std::span<const Tuple> tuples; nodes_.size() < piece && !(tuples = cursor_->next()).empty();
       ++blocks) {
    cancellation_.check();
    for (const Tuple& tuple : tuples) {
      if (test != nullptr && (tuple[1] == test->type() || !may_be_end(tuple[2], false))) continue;
      nodes_.push_back(tuple[2]);
      if (any) predicates_.push_back(tuple[1]);
    }
  }
  charge_(blocks / kBlocksPerSeek);
  return {.nodes = nodes_, .predicates = predicates_, .has_more = nodes_.size() >= piece};
}

// Null unless the set is `between_nodes`.
NodeTest* RowSeeker::node_test() {
  if (set_.between_nodes && !node_test_) node_test_.emplace(snapshot_, set_.graphs, cancellation_);
  return node_test_ ? &*node_test_ : nullptr;
}

// A subject is a resource, so its kind need not be read.
bool RowSeeker::may_be_end(TermId id, bool is_source) {
  const bool is_subject = is_source == (set_.direction == Direction::kForward);
  return is_subject ? !node_test_->is_reifier(id) : node_test_->can_be_node(id);
}

// Turns the row of triples in hand into one of edges.
void RowSeeker::add_records(TermId node) {
  if (!record_finder_) record_finder_.emplace(snapshot_, set_, cancellation_);
  const std::pmr::vector<TermId> targets(std::move(nodes_));
  const std::pmr::vector<TermId> labels(std::move(predicates_));
  std::pmr::vector<TermId> reifiers(targets.get_allocator());
  nodes_.clear();
  predicates_.clear();
  for (std::size_t i = 0; i < targets.size(); ++i) {
    cancellation_.check();
    record_finder_->find_reifiers(node, labels.empty() ? set_.predicate : labels[i], targets[i],
                                  reifiers);
    if (reifiers.size() == nodes_.size()) reifiers.push_back(kNoTerm);
    nodes_.resize(reifiers.size(), targets[i]);
    if (!labels.empty()) predicates_.resize(reifiers.size(), labels[i]);
  }

  const std::size_t width = set_.record_width();
  records_.resize(reifiers.size() * width);
  for (std::size_t i = 0; i < reifiers.size(); ++i) {
    cancellation_.check();
    record_finder_->write_record(reifiers[i], std::span(records_).subspan(i * width, width));
  }
  std::pmr::vector<EdgeWord> room(records_.get_allocator());
  sort_row<TermId>(set_, nodes_, predicates_, records_, room);
  charge_(kSeeksPerRecord * reifiers.size());
}

std::uint64_t RowSeeker::seeks_for(std::uint64_t rows) const {
  if (rows == 0 || !set_.reifiers) return rows;
  const Csr::Forecast forecast(snapshot_, set_);
  const std::uint64_t degree = forecast.edges / std::max<std::uint64_t>(forecast.rows, 1);
  return std::min(rows, forecast.rows) * (1 + kSeeksPerRecord * degree);
}

std::uint64_t RowSeeker::count_row(TermId node) {
  if (set_.reifiers || set_.between_nodes) return read_row(node).nodes.size();
  const std::uint64_t degree = seek(node).count();
  charge_(1 + degree / kBlockTuples / kBlocksPerSeek);
  return degree;
}

void RowSeeker::read_ahead(std::span<const TermId> nodes) const {
  const SnapshotState& state = snapshot_.state();
  Allowance& allowance = *state.resources->allowance;
  if (!state.committed || !allowance.database.blocks->waits_for_disk()) return;
  const Table table = table_of(order_by_source(set_.direction));
  allowance.read_ahead.run(nodes.size(), [&](std::size_t i) {
    std::ignore = state.view.iterator().seek(Key(table, Tuple{nodes[i], set_.predicate}));
  });
}

}  // namespace pathfinder::rdf_store
