#include "rdf_store/node_cursor.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "rdf_store/tables/tuple_cursor.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::size_t kBatchNodes = 256;

/// Up to this many quads, the nodes of named graphs are sorted in memory rather than sought among
/// those of the whole store.
constexpr std::uint64_t kMostQuadsToSort = 100'000;

/// The distinct ids in the first column of a permutation.
class FirstColumn {
 public:
  explicit FirstColumn(QuadCursor cursor) : cursor_(std::move(cursor)) {}

  /// The least id that is `from` or more, else kGreatestId. `from` never falls.
  TermId first_from(TermId from) {
    while (!rest_.empty() && rest_.front()[0] < from) rest_ = rest_.subspan(1);
    if (rest_.empty() && !ended_) {
      cursor_.seek({}, from);  // leaps over the rest of a node with many edges
      rest_ = cursor_.next();
      ended_ = rest_.empty();
    }
    return ended_ ? kGreatestId : rest_.front()[0];
  }

 private:
  QuadCursor cursor_;
  std::span<const Tuple> rest_;
  bool ended_ = false;
};

}  // namespace

class NodeCursor::Impl {
 public:
  Impl(const Snapshot& snapshot, GraphSet graphs, const support::Cancellation* cancellation)
      : snapshot_(snapshot),
        graphs_(std::move(graphs)),
        cancellation_(cancellation),
        probes_{cursor(Permutation::kSpo), cursor(Permutation::kOps)} {}

  bool contains(TermId term) {
    return std::any_of(probes_.begin(), probes_.end(), [term](QuadCursor& probe) {
      probe.seek({term});
      return !probe.next().empty();
    });
  }

  std::span<const TermId> next() {
    batch_.clear();
    if (!started_) start();
    while (subjects_ && batch_.size() < kBatchNodes) {
      const TermId node = std::min(subjects_->first_from(from_), objects_->first_from(from_));
      if (node == kGreatestId) break;
      batch_.push_back(node);
      from_ = TermId{bits_of(node) + 1};
    }
    return batch_;
  }

  void rewind() noexcept { started_ = false; }

 private:
  [[nodiscard]] QuadCursor cursor(Permutation permutation) const {
    return {snapshot_, permutation, graphs_, Graphs::kApart, cancellation_};
  }

  void start() {
    started_ = true;
    from_ = kNoTerm;
    if (are_small_named_graphs()) {
      collect_all();
    } else {
      subjects_.emplace(cursor(Permutation::kSpo));
      objects_.emplace(cursor(Permutation::kOps));
    }
  }

  [[nodiscard]] bool are_small_named_graphs() const {
    if (graphs_.is_complement() || graphs_.contains(kDefaultGraph)) return false;
    std::uint64_t quads = 0;
    for (const TermId graph : graphs_.listed()) {
      quads += snapshot_.estimate(Permutation::kGspo, {&graph, 1});
    }
    return quads <= kMostQuadsToSort;
  }

  void collect_all() {
    QuadCursor quads(snapshot_, Permutation::kGspo);
    for (const TermId graph : graphs_.listed()) {
      quads.seek({graph});
      for_each_tuple(quads, [this](const Tuple& tuple) {
        batch_.insert(batch_.end(), {tuple[1], tuple[3]});
      });
    }
    std::sort(batch_.begin(), batch_.end());
    batch_.erase(std::unique(batch_.begin(), batch_.end()), batch_.end());
  }

  const Snapshot& snapshot_;
  GraphSet graphs_;
  const support::Cancellation* cancellation_;
  std::array<QuadCursor, 2> probes_;
  bool started_ = false;
  std::optional<FirstColumn> subjects_;
  std::optional<FirstColumn> objects_;
  TermId from_ = kNoTerm;
  std::vector<TermId> batch_;
};

NodeCursor::NodeCursor(const Snapshot& snapshot, const GraphSet& graphs,
                       const support::Cancellation* cancellation)
    : impl_(std::make_unique<Impl>(snapshot, graphs, cancellation)) {}

NodeCursor::NodeCursor(NodeCursor&&) noexcept = default;
NodeCursor::~NodeCursor() = default;

bool NodeCursor::contains(TermId term) { return impl_->contains(term); }

std::span<const TermId> NodeCursor::next() { return impl_->next(); }

void NodeCursor::rewind() noexcept { impl_->rewind(); }

}  // namespace pathfinder::rdf_store
