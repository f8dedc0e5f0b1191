#include <algorithm>
#include <optional>
#include <vector>

#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::size_t kBatchNodes = 256;
constexpr std::uint64_t kIdsBetweenChecks = 1024;

/// Looks for ascending ids in the first column of a permutation, and so reads no block twice.
class Probe {
 public:
  explicit Probe(QuadCursor cursor) : cursor_(std::move(cursor)) {}

  /// The first tuple that is not below (id, predicate), or null. The arguments never fall.
  const Tuple* first_from(TermId id, TermId predicate = kNoTerm) {
    const Tuple least{id, predicate};
    if (!rest_.empty() && rest_.back() >= least) {
      while (rest_.front() < least) rest_ = rest_.subspan(1);
      return rest_.data();
    }
    if (has_ended_) return nullptr;
    // As a rule it is in the next block, which is quicker to step to than to seek.
    if (!rest_.empty()) rest_ = cursor_.next();
    if (rest_.empty() || rest_.back() < least) seek(id, predicate);
    has_ended_ = rest_.empty();
    return first_from(id, predicate);
  }

  void rewind() noexcept {
    rest_ = {};
    has_ended_ = false;
  }

 private:
  void seek(TermId id, TermId predicate) {
    if (predicate != kNoTerm) {
      cursor_.seek({id}, predicate);
      if (rest_ = cursor_.next(); !rest_.empty()) return;
      id = TermId{bits_of(id) + 1};
    }
    cursor_.seek({}, id);
    rest_ = cursor_.next();
  }

  QuadCursor cursor_;
  std::span<const Tuple> rest_;
  bool has_ended_ = false;
};

}  // namespace

/// Goes through the ids of the dictionary, since their kinds and the bitmap of reifiers rule out
/// most of them with no look at their quads.
class GraphNodeCursor::Impl {
 public:
  Impl(const Snapshot& snapshot, const GraphSet& graphs, const support::Cancellation& cancellation)
      : cancellation_(cancellation),
        bound_(snapshot.id_bound()),
        test_(snapshot, graphs, cancellation),
        subjects_(QuadCursor(snapshot, Permutation::kSpo, graphs, Graphs::kApart, &cancellation)),
        objects_(QuadCursor(snapshot, Permutation::kOps, graphs, Graphs::kApart, &cancellation)) {}

  std::span<const TermId> next() {
    batch_.clear();
    for (; id_ < bound_ && batch_.size() < kBatchNodes; ++id_) {
      if (id_ % kIdsBetweenChecks == 0) cancellation_.check();
      if (is_node(TermId{id_})) batch_.push_back(TermId{id_});
    }
    return batch_;
  }

  void rewind() noexcept {
    id_ = 1;
    subjects_.rewind();
    objects_.rewind();
  }

 private:
  bool is_node(TermId id) {
    if (test_.is_reifier(id) || test_.kind_of(id) != TermKind::kResource) return false;
    const auto starts = [id](const Tuple* tuple) { return tuple != nullptr && (*tuple)[0] == id; };
    if (starts(subjects_.first_from(id))) return true;
    const Tuple* const first = objects_.first_from(id);
    if (!starts(first)) return false;
    return (*first)[1] != test_.type() ||
           starts(objects_.first_from(id, TermId{bits_of(test_.type()) + 1}));
  }

  const support::Cancellation& cancellation_;
  std::uint64_t bound_;
  NodeTest test_;
  Probe subjects_;
  Probe objects_;
  std::uint64_t id_ = 1;
  std::vector<TermId> batch_;
};

GraphNodeCursor::GraphNodeCursor(const Snapshot& snapshot, const GraphSet& graphs,
                                 const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(snapshot, graphs, cancellation)) {}

GraphNodeCursor::GraphNodeCursor(GraphNodeCursor&&) noexcept = default;
GraphNodeCursor::~GraphNodeCursor() = default;

std::span<const TermId> GraphNodeCursor::next() { return impl_->next(); }

void GraphNodeCursor::rewind() noexcept { impl_->rewind(); }

}  // namespace pathfinder::rdf_store
