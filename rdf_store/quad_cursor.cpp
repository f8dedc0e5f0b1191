#include "rdf_store/quad_cursor.hpp"

#include <algorithm>
#include <utility>

#include "rdf_store/state.hpp"
#include "rdf_store/tables/tuple_cursor.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {
namespace {

/// How many of a store's quads a cursor lets through.
enum class Passing : std::uint8_t { kAll, kSome, kNone };

Passing passing(const Snapshot& snapshot, const GraphSet& graphs, Graphs mode) {
  if (snapshot.is_all_in(graphs, mode == Graphs::kMerged)) return Passing::kAll;
  const bool has_default = graphs.contains(kDefaultGraph);
  const bool has_named = graphs.is_complement() || graphs.listed().size() > (has_default ? 1 : 0);
  const std::uint64_t named_quads = snapshot.named_quads();
  const bool has_default_quads = has_default && snapshot.counts().quads > named_quads;
  return (has_named && named_quads > 0) || has_default_quads ? Passing::kSome : Passing::kNone;
}

}  // namespace

class QuadCursor::Impl {
 public:
  Impl(const Snapshot& snapshot, Permutation permutation, GraphSet graphs, Graphs mode,
       const support::Cancellation* cancellation)
      : tuples_(snapshot.state().view, table_of(permutation)),
        graphs_(std::move(graphs)),
        passing_(passing(snapshot, graphs_, mode)),
        graph_column_(permutation == Permutation::kGspo ? 0 : 3),
        merge_(mode == Graphs::kMerged && permutation != Permutation::kGspo),
        cancellation_(cancellation) {}

  void seek(const TupleRange& range) {
    if (passing_ != Passing::kNone) tuples_.seek(range);
    last_passed_ = {};
  }

  std::span<const Tuple> next() {
    while (true) {
      const std::span<const Tuple> tuples = tuples_.next();
      if (passing_ == Passing::kAll || tuples.empty()) return tuples;
      const auto end = std::copy_if(tuples.begin(), tuples.end(), passed_.begin(),
                                    [this](const Tuple& tuple) { return pass(tuple); });
      if (end != passed_.begin()) return {passed_.begin(), end};
      if (cancellation_ != nullptr) cancellation_->check();
    }
  }

  std::uint64_t count() {
    std::uint64_t quads = 0;
    while (const std::size_t more = passing_ == Passing::kAll ? tuples_.skip() : next().size()) {
      quads += more;
      if (cancellation_ != nullptr) cancellation_->check();
    }
    return quads;
  }

 private:
  bool pass(const Tuple& tuple) {
    if (!graphs_.contains(tuple[graph_column_])) return false;
    if (!merge_) return true;
    const Tuple triple = {tuple[0], tuple[1], tuple[2]};
    return std::exchange(last_passed_, triple) != triple;
  }

  TupleCursor tuples_;
  GraphSet graphs_;
  Passing passing_;
  std::size_t graph_column_;
  bool merge_;
  const support::Cancellation* cancellation_;
  Tuple last_passed_{};
  TupleBuffer passed_;
};

QuadCursor::QuadCursor(const Snapshot& snapshot, Permutation permutation, GraphSet graphs,
                       Graphs mode, const support::Cancellation* cancellation)
    : impl_(std::make_unique<Impl>(snapshot, permutation, std::move(graphs), mode, cancellation)) {}

QuadCursor::QuadCursor(QuadCursor&&) noexcept = default;
QuadCursor::~QuadCursor() = default;

void QuadCursor::seek(std::span<const TermId> prefix, TermId at_least) {
  impl_->seek(TupleRange::of(prefix, at_least));
}

void QuadCursor::seek(std::span<const TermId> prefix, IdRange next) {
  PATHFINDER_CHECK(prefix.size() < std::tuple_size_v<Tuple>);
  TupleRange range = TupleRange::of(prefix, next.first);
  range.to[prefix.size()] = next.last;
  impl_->seek(range);
}

std::span<const Tuple> QuadCursor::next() { return impl_->next(); }

std::uint64_t QuadCursor::count() { return impl_->count(); }

}  // namespace pathfinder::rdf_store
