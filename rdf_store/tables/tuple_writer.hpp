#pragma once

#include <span>
#include <string>

#include "rdf_store/tables/tuple_cursor.hpp"

namespace pathfinder::rdf_store {

enum class Change : std::uint8_t { kInsert, kErase };

/// Merges changes, in ascending order, into a table of tuples.
///
/// Only the blocks that change are written, in ascending order of their keys. One that grows too
/// large is split, and one that empties is erased. `view` may read through to `sink`.
class TupleWriter {
 public:
  /// `format` is that of the store's summary.
  TupleWriter(const View& view, Table table, int format, RecordSink& sink) noexcept
      : stored_(view, table), table_(table), format_(format), sink_(sink) {}

  /// False if the table has it already.
  bool insert(const Tuple& tuple);
  void erase(const Tuple& tuple);
  void apply(Change change, const Tuple& tuple);

  /// Writes the last block. Nothing may follow.
  void finish();

 private:
  [[gnu::noinline]] bool insert_anywhere(const Tuple& tuple);
  void advance_to(const Tuple& tuple);
  void keep(const Tuple& tuple);
  void write_block(const Tuple& bound, std::size_t size);
  void close_block();

  TupleCursor stored_;
  Table table_;
  int format_;
  RecordSink& sink_;
  bool started_ = false;
  bool changed_ = false;
  Tuple last_change_{};
  std::span<const Tuple> ahead_;  ///< of the stored block, what is not yet in `kept_`
  TupleBuffer kept_;
  std::size_t kept_size_ = 0;
  std::string bytes_;
};

}  // namespace pathfinder::rdf_store
