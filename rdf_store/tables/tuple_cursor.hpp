#pragma once

#include <initializer_list>
#include <optional>
#include <span>

#include "rdf_store/engine/records.hpp"
#include "rdf_store/tables/keys.hpp"
#include "rdf_store/tables/tuple_block.hpp"

namespace pathfinder::rdf_store {

/// Reads a table of tuples, a block at a time. For one thread; must not outlive its view.
///
/// The key of a block is its *bound*: the block holds the table's tuples that are above the bound
/// of the block before and at most its own. So one seek finds the place of any tuple, and a block
/// keeps its key however it changes.
class TupleCursor {
 public:
  TupleCursor(const View& view, Table table) noexcept : view_(view), table_(table) {}

  void seek(const TupleRange& range);

  /// The next tuples of the range; empty at its end. Valid until the next call.
  [[nodiscard]] std::span<const Tuple> next();

  /// Like `next().size()`, but does not decode a block that is wholly in the range.
  [[nodiscard]] std::size_t skip();

  /// The first tuple that starts with `prefix`, if any. Valid until the next call.
  [[nodiscard]] const Tuple* find(std::span<const TermId> prefix);
  [[nodiscard]] const Tuple* find(std::initializer_list<TermId> prefix) {
    return find(std::span(prefix.begin(), prefix.size()));
  }

  /// After a seek, the whole block where the range starts, and its bound. Past the last block
  /// there is an empty one, with the greatest bound.
  [[nodiscard]] std::span<const Tuple> block() const noexcept { return {tuples_.data(), size_}; }
  [[nodiscard]] const Tuple& bound() const noexcept { return covered_.to; }

 private:
  /// The bound of the block that the records have moved to, unless that is past the table.
  [[nodiscard]] std::optional<Tuple> bound_of_record(bool found) const;
  void take_block(const std::optional<Tuple>& bound, const Tuple& covered_from);
  /// The least tuple that the next block may hold.
  [[nodiscard]] Tuple after_bound() const noexcept;

  const View& view_;
  Table table_;
  std::optional<RecordIterator> records_;
  TupleRange covered_{kGreatestTuple,
                      {}};  ///< what the block in hand answers for; at first nothing
  Tuple last_wanted_{};
  std::size_t position_ = 0;
  std::size_t size_ = 0;
  TupleBuffer tuples_;
};

/// Calls `visit(tuple)` for all that a TupleCursor or a QuadCursor has left.
template <typename Cursor, typename Visit>
void for_each_tuple(Cursor& cursor, Visit visit) {
  for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
    for (const Tuple& tuple : tuples) visit(tuple);
  }
}

}  // namespace pathfinder::rdf_store
