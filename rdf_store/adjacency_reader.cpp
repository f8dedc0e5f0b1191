#include "rdf_store/adjacency_reader.hpp"

#include <algorithm>
#include <limits>

#include "rdf_store/adjacency/csr.hpp"
#include "rdf_store/adjacency/row_seeker.hpp"
#include "rdf_store/state.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {
namespace {

/// How often a reader on seeks looks whether another query has built the arrays.
constexpr std::uint64_t kSeeksBetweenLooks = 256;

constexpr std::size_t kRowsAhead = 64;

/// A piece of a row stays in the processor's cache.
constexpr std::size_t kEdgesPerPiece = 2048;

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
        widened_(&budget),
        seeker_(
            snapshot, entry_->set(), [this](std::uint64_t cost) { charge(cost); }, budget,
            cancellation) {}

  Edges edges(TermId node, std::size_t piece) {
    return run_on_arrays({&node, 1}) == 0 ? seeker_.read_row(node, piece)
                                          : arrays_->csr->edges(node, widened_);
  }

  Edges next_piece() { return seeker_.read_on(kEdgesPerPiece); }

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
        written += copy_row(seeker_.neighbours(node), at, free_rows, free_targets);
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
        out[i] = i > 0 && nodes[i] == nodes[i - 1] ? out[i - 1] : seeker_.count_row(nodes[i]);
        ++i;
      }
    }
  }

  void expect(std::uint64_t nodes) {
    if (!arrays_) arrays_ = cache_.find(*entry_, snapshot_);
    if (arrays_) return;
    nodes = seeker_.seeks_for(nodes);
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

  void read_ahead(std::span<const TermId> nodes) const {
    if (!arrays_) seeker_.read_ahead(nodes);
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
  std::pmr::vector<TermId> widened_;  ///< a row of the arrays, if they hold 32 bits a node
  RowSeeker seeker_;
};

AdjacencyReader::AdjacencyReader(const Snapshot& snapshot, EdgeSet edges,
                                 support::MemoryBudget& budget,
                                 const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(snapshot, std::move(edges), budget, cancellation)) {}

AdjacencyReader::AdjacencyReader(AdjacencyReader&&) noexcept = default;
AdjacencyReader::~AdjacencyReader() = default;

Edges AdjacencyReader::edges(TermId node) { return impl_->edges(node, RowSeeker::kWholeRow); }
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
