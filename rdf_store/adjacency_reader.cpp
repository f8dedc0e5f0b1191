#include "rdf_store/adjacency_reader.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/adjacency/edge_records.hpp"
#include "rdf_store/adjacency/edge_scan.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/keys.hpp"
#include "rdf_store/tables/tuple_block.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {
namespace {

/// How often a reader on seeks looks whether another query has built the arrays.
constexpr std::uint64_t kSeeksBetweenLooks = 256;

/// Of the three seeks for an edge's record, one as a rule lands in the block in hand.
constexpr std::uint64_t kSeeksPerRecord = 2;

/// Going on to the next block is about half the work of a seek.
constexpr std::uint64_t kBlocksPerSeek = 2;

constexpr std::size_t kRowsAhead = 64;

/// A piece of a row stays in the processor's cache.
constexpr std::size_t kEdgesPerPiece = 2048;
constexpr std::size_t kWholeRow = ~std::size_t{0};

}  // namespace

class AdjacencyReader::Impl {
 public:
  Impl(const Snapshot& snapshot, EdgeSet set, support::MemoryBudget& budget,
       const support::Cancellation& cancellation)
      : snapshot_(snapshot),
        cancellation_(cancellation),
        cache_(snapshot.state().resources->adjacency),
        entry_(cache_.entry(snapshot, std::move(set))),
        arrays_(cache_.find(*entry_, snapshot)),
        nodes_(&budget),
        predicates_(&budget),
        widened_(&budget),
        records_(&budget) {}

  Edges edges(TermId node, std::size_t piece) {
    return run_on_arrays({&node, 1}) == 0 ? read_row(node, piece)
                                          : arrays_->csr->edges(node, widened_);
  }

  Edges next_piece() { return read_on(kEdgesPerPiece); }

  std::size_t follow(std::span<const TermId> nodes, Position& at, std::span<std::uint32_t> rows,
                     std::span<TermId> targets) {
    std::size_t written = 0;
    while (at.row < nodes.size() && written < targets.size()) {
      const auto free_rows = rows.subspan(written);
      const auto free_targets = targets.subspan(written);
      const TermId node = nodes[at.row];
      if (const std::size_t run = run_on_arrays(nodes.subspan(at.row))) {
        written += arrays_->csr->follow(nodes.first(at.row + run), at, free_rows, free_targets);
      } else {
        cancellation_.check();
        if (at.edge == 0 && at.row % kRowsAhead == 0)
          read_ahead(nodes.subspan(at.row, std::min(kRowsAhead, nodes.size() - at.row)));
        if (node != node_in_hand_) read_row(node);
        written += copy_row<TermId>(nodes_, at, free_rows, free_targets);
      }
    }
    return written;
  }

  void degrees(std::span<const TermId> nodes, std::span<std::uint64_t> out) {
    for (std::size_t i = 0; i < nodes.size();) {
      if (const std::size_t run = run_on_arrays(nodes.subspan(i))) {
        arrays_->csr->degrees(nodes.subspan(i, run), out.subspan(i, run));
        i += run;
      } else {
        cancellation_.check();
        out[i] = i > 0 && nodes[i] == nodes[i - 1] ? out[i - 1] : count_row(nodes[i]);
        ++i;
      }
    }
  }

  void expect(std::uint64_t nodes) {
    if (!arrays_) arrays_ = cache_.find(*entry_, snapshot_);
    if (arrays_) return;
    if (entry_->set().reifiers) nodes = seeks_for_records(nodes);
    if (!build_pays(nodes)) return;
    cache_.start_build(entry_, snapshot_, cancellation_);
    // A reader that has merely come last in a long line of them is quicker on seeks.
    if (needs_arrays(nodes)) {
      cache_.await_build(*entry_, cancellation_);
      has_waited_ = true;
      break_even_.reset();  // a stored file may have proved unusable
    }
    arrays_ = cache_.find(*entry_, snapshot_);
  }

  void read_ahead(std::span<const TermId> nodes) {
    const SnapshotState& state = snapshot_.state();
    Allowance& allowance = *state.resources->allowance;
    if (arrays_ || !state.committed || !allowance.database.blocks->waits_for_disk()) return;
    const EdgeSet& set = entry_->set();
    const Table table = table_of(order_by_source(set.direction));
    allowance.read_ahead.run(nodes.size(), [&](std::size_t i) {
      std::ignore = state.view.iterator().seek(Key(table, Tuple{nodes[i], set.predicate}));
    });
  }

  [[nodiscard]] const std::optional<Arrays>& arrays() const noexcept { return arrays_; }

 private:
  bool build_pays(std::uint64_t expected_seeks) {
    if (!break_even_) {
      break_even_ = cache_.break_even(*entry_, snapshot_).value_or(kNever);
    }
    if (*break_even_ == kNever) return false;
    const std::uint64_t spent = entry_->seeks.load(std::memory_order_relaxed);
    if (has_waited_) return spent >= std::max(*break_even_, kSeeksBetweenLooks);
    return spent >= *break_even_ || needs_arrays(expected_seeks);
  }

  /// Whether this reader's own seeks would cost what a build does.
  [[nodiscard]] bool needs_arrays(std::uint64_t expected_seeks) const {
    return own_cost_ >= *break_even_ || expected_seeks >= *break_even_ - own_cost_;
  }

  /// How many of the first nodes the arrays answer for, up to what they take at once. With none,
  /// the first node needs a seek.
  std::size_t run_on_arrays(std::span<const TermId> nodes) {
    if (!arrays_ && (++seeks_ % kSeeksBetweenLooks == 0 || build_pays(0))) expect(0);
    if (!arrays_) return 0;
    nodes = nodes.first(std::min(nodes.size(), Csr::kMostNodes));
    const std::vector<TermId>& changed = *arrays_->changed;
    if (changed.empty()) return nodes.size();
    const auto has_changed = [&](TermId node) { return std::ranges::binary_search(changed, node); };
    return std::ranges::find_if(nodes, has_changed) - nodes.begin();
  }

  QuadCursor& seek(TermId node) {
    const EdgeSet& set = entry_->set();
    if (!cursor_) {
      cursor_.emplace(snapshot_, order_by_source(set.direction), set.graphs, Graphs::kMerged,
                      &cancellation_);
    }
    const std::array prefix = {node, set.predicate};
    cursor_->seek(std::span(prefix).first(set.predicate == kAnyPredicate ? 1 : 2));
    return *cursor_;
  }

  Edges read_row(TermId node, std::size_t piece = kWholeRow) {
    const bool has_records = entry_->set().reifiers.has_value();
    seek(node);
    charge(1);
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

  /// Takes edges from the cursor until it has `least` or there are no more.
  Edges read_on(std::size_t least) {
    const bool any = entry_->set().predicate == kAnyPredicate;
    nodes_.clear();
    predicates_.clear();
    NodeTest* const test = node_test();
    std::uint64_t blocks = 0;
    for (std::span<const Tuple> tuples;
         nodes_.size() < least && !(tuples = cursor_->next()).empty(); ++blocks) {
      cancellation_.check();
      for (const Tuple& tuple : tuples) {
        if (test != nullptr && (tuple[1] == test->type() || !may_be_end(tuple[2], false))) continue;
        nodes_.push_back(tuple[2]);
        if (any) predicates_.push_back(tuple[1]);
      }
    }
    charge(blocks / kBlocksPerSeek);
    return {.nodes = nodes_, .predicates = predicates_, .has_more = nodes_.size() >= least};
  }

  /// Null unless the set is `between_nodes`.
  NodeTest* node_test() {
    const EdgeSet& set = entry_->set();
    if (set.between_nodes && !node_test_) node_test_.emplace(snapshot_, set.graphs, cancellation_);
    return node_test_ ? &*node_test_ : nullptr;
  }

  /// A subject is a resource, so its kind need not be read.
  bool may_be_end(TermId id, bool is_source) {
    const bool is_subject = is_source == (entry_->set().direction == Direction::kForward);
    return is_subject ? !node_test_->is_reifier(id) : node_test_->can_be_node(id);
  }

  /// Turns the row of triples in hand into one of edges.
  void add_records(TermId node) {
    const EdgeSet& set = entry_->set();
    if (!record_finder_) record_finder_.emplace(snapshot_, set, cancellation_);
    const std::pmr::vector<TermId> targets(std::move(nodes_));
    const std::pmr::vector<TermId> labels(std::move(predicates_));
    std::pmr::vector<TermId> reifiers(targets.get_allocator());
    nodes_.clear();
    predicates_.clear();
    for (std::size_t i = 0; i < targets.size(); ++i) {
      cancellation_.check();
      record_finder_->find_reifiers(node, labels.empty() ? set.predicate : labels[i], targets[i],
                                    reifiers);
      if (reifiers.size() == nodes_.size()) reifiers.push_back(kNoTerm);
      nodes_.resize(reifiers.size(), targets[i]);
      if (!labels.empty()) predicates_.resize(reifiers.size(), labels[i]);
    }

    const std::size_t width = set.record_width();
    records_.resize(reifiers.size() * width);
    for (std::size_t i = 0; i < reifiers.size(); ++i) {
      cancellation_.check();
      record_finder_->write_record(reifiers[i], std::span(records_).subspan(i * width, width));
    }
    std::pmr::vector<EdgeWord> room(records_.get_allocator());
    sort_row<TermId>(set, nodes_, predicates_, records_, room);
    charge(kSeeksPerRecord * reifiers.size());
  }

  /// About what so many rows with records cost.
  [[nodiscard]] std::uint64_t seeks_for_records(std::uint64_t rows) {
    if (rows == 0) return 0;
    const Csr::Forecast forecast(snapshot_, entry_->set());
    const std::uint64_t degree = forecast.edges / std::max<std::uint64_t>(forecast.rows, 1);
    return std::min(rows, forecast.rows) * (1 + kSeeksPerRecord * degree);
  }

  std::uint64_t count_row(TermId node) {
    const EdgeSet& set = entry_->set();
    if (set.reifiers || set.between_nodes) return read_row(node).nodes.size();
    const std::uint64_t degree = seek(node).count();
    charge(1 + degree / kBlockTuples / kBlocksPerSeek);
    return degree;
  }

  void charge(std::uint64_t cost) {
    own_cost_ += cost;
    if (!arrays_) entry_->seeks.fetch_add(cost, std::memory_order_relaxed);
  }

  static constexpr std::uint64_t kNever = ~std::uint64_t{0};

  const Snapshot& snapshot_;
  const support::Cancellation& cancellation_;
  AdjacencyCache& cache_;
  std::shared_ptr<AdjacencyCache::Entry> entry_;
  std::optional<Arrays> arrays_;  ///< once set, never replaced
  std::optional<std::uint64_t> break_even_;
  bool has_waited_ = false;  ///< for a build, and in vain if there are no arrays
  std::uint64_t seeks_ = 0;
  std::uint64_t own_cost_ = 0;
  std::optional<QuadCursor> cursor_;
  std::optional<TermId> node_in_hand_;  ///< whose edges a seek has put in the next two
  std::pmr::vector<TermId> nodes_;
  std::pmr::vector<TermId> predicates_;
  std::pmr::vector<TermId> widened_;    ///< a row of the arrays, if they hold 32 bits a node
  std::pmr::vector<EdgeWord> records_;  ///< of the row in hand
  std::optional<EdgeRecords> record_finder_;
  std::optional<NodeTest> node_test_;
};

AdjacencyReader::AdjacencyReader(const Snapshot& snapshot, EdgeSet edges,
                                 support::MemoryBudget& budget,
                                 const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(snapshot, std::move(edges), budget, cancellation)) {}

AdjacencyReader::AdjacencyReader(AdjacencyReader&&) noexcept = default;
AdjacencyReader::~AdjacencyReader() = default;

Edges AdjacencyReader::edges(TermId node) { return impl_->edges(node, kWholeRow); }
Edges AdjacencyReader::first_piece(TermId node) { return impl_->edges(node, kEdgesPerPiece); }
Edges AdjacencyReader::next_piece() { return impl_->next_piece(); }

std::size_t AdjacencyReader::follow(std::span<const TermId> nodes, Position& at,
                                    std::span<std::uint32_t> rows, std::span<TermId> targets) {
  PATHFINDER_CHECK(!rows.empty() && rows.size() == targets.size());
  PATHFINDER_CHECK(nodes.size() <= std::numeric_limits<std::uint32_t>::max());
  return impl_->follow(nodes, at, rows, targets);
}

void AdjacencyReader::degrees(std::span<const TermId> nodes, std::span<std::uint64_t> out) {
  PATHFINDER_CHECK(out.size() >= nodes.size());
  impl_->degrees(nodes, out);
}

void AdjacencyReader::expect(std::uint64_t nodes) { impl_->expect(nodes); }

void AdjacencyReader::read_ahead(std::span<const TermId> nodes) { impl_->read_ahead(nodes); }

bool AdjacencyReader::on_arrays() const noexcept { return impl_->arrays().has_value(); }

std::optional<PlainRows> AdjacencyReader::plain_rows() const noexcept {
  const std::optional<Arrays>& arrays = impl_->arrays();
  std::optional<PlainRows> rows = arrays ? arrays->csr->plain_rows() : std::nullopt;
  if (rows) rows->changed = *arrays->changed;
  return rows;
}

}  // namespace pathfinder::rdf_store
