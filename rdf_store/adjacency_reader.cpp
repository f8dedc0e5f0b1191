#include "rdf_store/adjacency_reader.hpp"

#include <algorithm>

#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/adjacency/edge_scan.hpp"
#include "rdf_store/state.hpp"

namespace pathfinder::rdf_store {
namespace {

/// How often a reader on seeks looks whether another query has built the arrays.
constexpr std::uint64_t kSeeksBetweenLooks = 256;

}  // namespace

class AdjacencyReader::Impl {
 public:
  Impl(const Snapshot& snapshot, EdgeSet set, support::MemoryBudget& budget,
       const support::Cancellation& cancellation)
      : snapshot_(snapshot),
        cancellation_(cancellation),
        cache_(snapshot.state().resources->adjacency),
        entry_(cache_.entry(snapshot, std::move(set))),
        arrays_(cache_.find(*entry_, snapshot.version())),
        nodes_(&budget),
        predicates_(&budget) {}

  Edges edges(TermId node) {
    if (!arrays_ && (++seeks_ % kSeeksBetweenLooks == 0 || build_pays(0))) expect(0);
    if (!arrays_ || std::binary_search(arrays_->changed->begin(), arrays_->changed->end(), node)) {
      return seek(node);
    }
    return arrays_->csr->edges(node, nodes_);
  }

  void expect(std::uint64_t nodes) {
    if (!arrays_) arrays_ = cache_.find(*entry_, snapshot_.version());
    if (arrays_ || !build_pays(nodes)) return;
    cache_.start_build(entry_, snapshot_, cancellation_);
    // A reader that has merely come last in a long line of them is quicker on seeks.
    if (needs_arrays(nodes)) {
      cache_.await_build(*entry_, cancellation_);
      has_waited_ = true;
    }
    arrays_ = cache_.find(*entry_, snapshot_.version());
  }

  [[nodiscard]] const std::optional<Arrays>& arrays() const noexcept { return arrays_; }

 private:
  bool build_pays(std::uint64_t expected_seeks) {
    if (!break_even_) {
      break_even_ = cache_.break_even(snapshot_, entry_->set()).value_or(kNever);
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

  Edges seek(TermId node) {
    const EdgeSet& set = entry_->set();
    const bool any = set.predicate == kAnyPredicate;
    if (!cursor_) {
      cursor_.emplace(snapshot_, order_by_source(set.direction), set.graphs, Graphs::kMerged,
                      &cancellation_);
    }
    const std::array prefix = {node, set.predicate};
    cursor_->seek(std::span(prefix).first(any ? 1 : 2));
    nodes_.clear();
    predicates_.clear();
    std::uint64_t blocks = 0;
    for (auto tuples = cursor_->next(); !tuples.empty(); tuples = cursor_->next(), ++blocks) {
      cancellation_.check();
      for (const Tuple& tuple : tuples) {
        nodes_.push_back(tuple[2]);
        if (any) predicates_.push_back(tuple[1]);
      }
    }
    // Going on to the next block is about half the work of a seek.
    const std::uint64_t cost = 1 + blocks / 2;
    own_cost_ += cost;
    if (!arrays_) entry_->seeks.fetch_add(cost, std::memory_order_relaxed);
    return {nodes_, predicates_};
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
  std::pmr::vector<TermId> nodes_;
  std::pmr::vector<TermId> predicates_;
};

AdjacencyReader::AdjacencyReader(const Snapshot& snapshot, EdgeSet edges,
                                 support::MemoryBudget& budget,
                                 const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(snapshot, std::move(edges), budget, cancellation)) {}

AdjacencyReader::AdjacencyReader(AdjacencyReader&&) noexcept = default;
AdjacencyReader::~AdjacencyReader() = default;

Edges AdjacencyReader::edges(TermId node) { return impl_->edges(node); }

void AdjacencyReader::expect(std::uint64_t nodes) { impl_->expect(nodes); }

bool AdjacencyReader::on_arrays() const noexcept { return impl_->arrays().has_value(); }

std::optional<PlainRows> AdjacencyReader::plain_rows() const noexcept {
  const std::optional<Arrays>& arrays = impl_->arrays();
  std::optional<PlainRows> rows = arrays ? arrays->csr->plain_rows() : std::nullopt;
  if (rows) rows->changed = *arrays->changed;
  return rows;
}

}  // namespace pathfinder::rdf_store
