#include "rdf_store/triple_term_cursor.hpp"

#include "rdf_store/state.hpp"
#include "rdf_store/tables/tuple_cursor.hpp"

namespace pathfinder::rdf_store {

struct TripleTermCursor::Impl : TupleCursor {
  using TupleCursor::TupleCursor;
};

TripleTermCursor::TripleTermCursor(const Snapshot& snapshot)
    : impl_(std::make_unique<Impl>(snapshot.state().view, Table::kTripleTerms)) {}

TripleTermCursor::TripleTermCursor(TripleTermCursor&&) noexcept = default;
TripleTermCursor::~TripleTermCursor() = default;

void TripleTermCursor::seek(std::span<const TermId> prefix) { impl_->seek(TupleRange::of(prefix)); }

std::span<const Tuple> TripleTermCursor::next() { return impl_->next(); }

}  // namespace pathfinder::rdf_store
