#include "query/exec/paths/store_graph.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "query/exec/paths/kept_rows.hpp"
#include "query/exec/paths/node_sources.hpp"
#include "query/exec/paths/plain_arrays.hpp"
#include "rdf_store/adjacency/edge_records.hpp"
#include "rdf_store/adjacency_reader.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {

using pathmodes::NodeId;
using rdf_store::bits_of;

/// Reads through an AdjacencyReader, and straight from its arrays once it has plain ones.
class StoreRelation final : public pathmodes::Relation {
 public:
  StoreRelation(const ThreadContext& context, rdf_store::EdgeSet edges)
      : context_(context),
        edges_(std::move(edges)),
        hubs_(&context.budget),
        nodes_(context.budget),
        labels_(context.budget),
        memory_(context.budget, sizeof(*this)) {}

  pathmodes::Row row(NodeId node) override {
    if (is_in_plain_rows(node) && !is_any_predicate()) {
      const std::span<const std::uint32_t> nodes = plain_->of(node);
      return {.narrow_nodes = nodes, .records = {plain_->records_of(nodes), plain_->record_width}};
    }
    if (const pathmodes::Row* kept = kept_ ? kept_->find(node) : nullptr) return *kept;
    const rdf_store::Edges edges = reader().edges(TermId{node});
    const pathmodes::Row row = row_of(edges);
    if (!edges_.reifiers || edges.lasts) return row;
    if (!kept_) kept_.emplace(context_.budget);
    return kept_->keep(node, row);
  }

  pathmodes::Row first_piece(NodeId node) override {
    return on_arrays_ || edges_.reifiers ? row(node) : row_of(reader().first_piece(TermId{node}));
  }
  pathmodes::Row next_piece() override { return row_of(reader().next_piece()); }

  std::unique_ptr<pathmodes::NodeSource> sources() override {
    if (expect(0) && plain_) return std::make_unique<PlainSource>(*plain_, *this);
    return std::make_unique<CursorSource<rdf_store::SourceCursor>>(
        rdf_store::SourceCursor(context_.snapshot, edges_, context_.budget, context_.cancellation),
        context_.budget);
  }

  std::uint64_t degree(NodeId node) override {
    expect(++degrees_asked_);  // an estimate costs what a seek does
    if (is_in_plain_rows(node)) return plain_->of(node).size();
    if (const auto known = hubs_.find(node); known != hubs_.end()) return known->second;
    // Arrays of another layout give a row only as a copy, which is dear for a hub.
    constexpr std::uint64_t kHubDegree = 256;
    const std::uint64_t degree =
        on_arrays_ ? reader_->neighbours(TermId{node}).size() : estimate_degree(node);
    if (degree >= kHubDegree) hubs_.emplace(node, degree);
    return degree;
  }

  Size size() override {
    if (!size_) {
      const rdf_store::Counts counts = is_any_predicate()
                                           ? context_.snapshot.counts()
                                           : context_.snapshot.counts(edges_.predicate);
      size_ = {counts.quads, is_forward() ? counts.subjects : counts.objects};
    }
    return *size_;
  }

  bool expect(std::uint64_t rows) override {
    if (on_arrays_) return true;
    reader().expect(rows);
    look_for_arrays();
    return on_arrays_;
  }

  // The loads of `starts` do not wait for each other, so their cache misses overlap too.
  void prefetch(std::span<const NodeId> nodes) override {
    if (!on_arrays_) return read_ahead(nodes);
    if (!plain_) return;
    for (const NodeId node : nodes) {
      const std::span<const std::uint32_t> row = plain_->of(node);
      if (row.empty()) continue;
      __builtin_prefetch(&row.front());
      __builtin_prefetch(&row.back());
      if (plain_->record_width <= 1) continue;  // a reifier alone is read only for an answer
      constexpr std::size_t kWordsPerLine = 8;
      constexpr std::size_t kMostWords = 4 * kWordsPerLine;
      const std::size_t words = std::min(row.size() * plain_->record_width, kMostWords);
      for (std::size_t word = 0; word < words + kWordsPerLine - 1; word += kWordsPerLine)
        __builtin_prefetch(plain_->records_of(row) + std::min(word, words - 1));
    }
  }

  std::optional<pathmodes::Stream> stream() override {
    if (!expect(0) || !plain_ || plain_->stream.keys.empty()) return {};
    const auto [keys, sources, targets, places] = plain_->stream;
    return {{keys,
             sources,
             targets,
             places,
             {plain_->records, plain_->record_width},
             plain_->node_bound,
             arrays()->stale}};
  }

  const pathmodes::RowArrays* arrays() override {
    if (!arrays_ && expect(0) && plain_) arrays_.emplace(*plain_, context_.budget);
    return arrays_ ? &*arrays_ : nullptr;
  }

  /// Above all its nodes; empty if that is not known.
  [[nodiscard]] std::optional<NodeId> node_bound() const {
    if (!reader_) return 0;  // no search has come to it
    return plain_ ? std::optional(plain_->node_bound) : std::nullopt;
  }

  /// True only if an edge leaves the node. Never seeks.
  [[nodiscard]] bool is_known_source(NodeId node) const {
    return is_in_plain_rows(node) && !plain_->of(node).empty();
  }

 private:
  [[nodiscard]] bool is_any_predicate() const noexcept {
    return edges_.predicate == rdf_store::kAnyPredicate;
  }
  [[nodiscard]] bool is_forward() const noexcept {
    return edges_.direction == rdf_store::Direction::kForward;
  }

  [[nodiscard]] std::uint64_t estimate_degree(NodeId node) const {
    const std::array prefix{TermId{node}, edges_.predicate};
    return context_.snapshot.estimate(
        is_forward() ? rdf_store::Permutation::kSpo : rdf_store::Permutation::kOps,
        std::span(prefix).first(is_any_predicate() ? 1 : 2));
  }

  /// Opened on first use: an expression may name many predicates that no search comes to.
  rdf_store::AdjacencyReader& reader() {
    if (!reader_) {
      reader_.emplace(context_.snapshot, edges_, context_.budget, context_.cancellation);
      look_for_arrays();
    }
    return *reader_;
  }

  void read_ahead(std::span<const NodeId> nodes) {
    std::vector<TermId> ids;
    for (const NodeId node : nodes) ids.push_back(TermId{node});
    reader().read_ahead(ids);
  }

  pathmodes::Row row_of(const rdf_store::Edges& edges) {
    look_for_arrays();
    return {.nodes = nodes_.assign(edges.nodes),
            .labels = labels_.assign(edges.predicates),
            .records = {edges.records.data(), edges_.record_width()},
            .has_more = edges.has_more};
  }

  void look_for_arrays() {
    if (on_arrays_ || !reader_->on_arrays()) return;
    on_arrays_ = true;
    plain_ = reader_->plain_rows();
  }

  [[nodiscard]] bool is_in_plain_rows(NodeId node) const {
    return plain_ &&
           !std::binary_search(plain_->changed.begin(), plain_->changed.end(), TermId{node});
  }

  const ThreadContext& context_;
  rdf_store::EdgeSet edges_;
  std::optional<rdf_store::AdjacencyReader> reader_;
  bool on_arrays_ = false;
  std::optional<rdf_store::PlainRows> plain_;
  std::optional<Size> size_;
  std::uint64_t degrees_asked_ = 0;
  support::HashMap<NodeId, std::uint64_t> hubs_;
  IdBuffer nodes_;
  IdBuffer labels_;
  std::optional<PlainArrays> arrays_;
  std::optional<KeptRows> kept_;  ///< those with records that were read by seeks
  support::Reservation memory_;
};

struct StoreGraph::ReifierFinder {
  ReifierFinder(const ThreadContext& context, const rdf_store::GraphSet& graphs)
      : edges{.graphs = graphs, .reifiers = rdf_store::Reifiers()},
        records(context.snapshot, edges, context.cancellation),
        found(&context.budget) {}

  rdf_store::EdgeSet edges;
  rdf_store::EdgeRecords records;
  std::pmr::vector<TermId> found;
};

StoreGraph::StoreGraph(const ThreadContext& context, rdf_store::GraphSet graphs,
                       std::optional<rdf_store::Reifiers> reifiers, bool between_nodes)
    : context_(context),
      graphs_(std::move(graphs)),
      reifiers_(std::move(reifiers)),
      between_nodes_(between_nodes) {}

StoreGraph::~StoreGraph() = default;

pathmodes::Relation& StoreGraph::relation(std::optional<pathmodes::Label> label, bool inverse) {
  return sorted_relation(label, inverse, std::nullopt);
}

pathmodes::Relation& StoreGraph::sorted_relation(std::optional<pathmodes::Label> label,
                                                 bool inverse, std::optional<std::size_t> sort_by) {
  const TermId predicate = label ? TermId{*label} : rdf_store::kAnyPredicate;
  std::unique_ptr<StoreRelation>& relation = relations_[{predicate, inverse, sort_by}];
  if (!relation) {
    const auto direction =
        inverse ? rdf_store::Direction::kBackward : rdf_store::Direction::kForward;
    rdf_store::EdgeSet edges{graphs_, predicate, direction, reifiers_, between_nodes_};
    if (sort_by) edges.reifiers->sort_by = sort_by;
    relation = std::make_unique<StoreRelation>(context_, std::move(edges));
  }
  return *relation;
}

std::unique_ptr<pathmodes::NodeSource> StoreGraph::nodes() {
  if (between_nodes_) {
    return std::make_unique<CursorSource<rdf_store::GraphNodeCursor>>(
        rdf_store::GraphNodeCursor(context_.snapshot, graphs_, context_.cancellation),
        context_.budget);
  }
  return std::make_unique<CursorSource<rdf_store::NodeCursor>>(
      rdf_store::NodeCursor(context_.snapshot, graphs_, &context_.cancellation), context_.budget);
}

// Most of the dictionary may be reifiers and literals, which tables for nodes need no room for.
NodeId StoreGraph::dense_bound() const {
  const NodeId all = context_.snapshot.id_bound();
  NodeId bound = 0;
  for (const auto& entry : relations_)
    bound = std::max(bound, entry.second->node_bound().value_or(all));
  return bound == 0 ? all : std::min(bound, all);
}

TermId StoreGraph::any_reifier(const rdf_store::TripleIds& triple) {
  if (!reifier_finder_) reifier_finder_ = std::make_unique<ReifierFinder>(context_, graphs_);
  std::pmr::vector<TermId>& found = reifier_finder_->found;
  found.clear();
  reifier_finder_->records.find_reifiers(triple[0], triple[1], triple[2], found);
  return found.empty() ? kNoTerm : found.front();
}

bool StoreGraph::has_node(TermId term) {
  for (const auto& entry : relations_) {
    if (entry.second->is_known_source(bits_of(term))) return true;
  }
  if (between_nodes_) {
    if (!node_test_) node_test_.emplace(context_.snapshot, graphs_, context_.cancellation);
    return node_test_->is_node(term);
  }
  if (!probe_) probe_.emplace(context_.snapshot, graphs_, &context_.cancellation);
  return probe_->contains(term);
}

}  // namespace pathfinder::query::exec
