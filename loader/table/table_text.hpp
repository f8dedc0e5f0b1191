#pragma once

#include <cstddef>
#include <string>

#include "loader/read/byte_source.hpp"
#include "loader/read/line_reader.hpp"
#include "loader/table/row_scanner.hpp"

namespace pathfinder::loader {

/// A table's header must lie within this many bytes of its start.
inline constexpr std::size_t kTableHeadSize = 256 * support::kKibibyte;

/// The first lines of `bytes` in UTF-8, which stay unread. `encoding` is as in TableOptions.
/// Throws UsageError if it is unknown.
[[nodiscard]] std::string peek_table_head(PeekableSource& bytes, const std::string& encoding);

/// Cuts a table into chunks of whole rows, in UTF-8. What cannot be decoded comes out as bytes
/// that are not UTF-8.
class RowChunks {
 public:
  /// Leaves out the first `start` bytes of the head. `bytes` must outlive this.
  RowChunks(PeekableSource& bytes, const std::string& name, const std::string& encoding,
            Dialect dialect, std::size_t start);

  /// Sets `chunk` to about `size` bytes, or to one row if that is longer. Returns false at the end.
  bool next(std::string& chunk, std::size_t size);

  /// Whether text that was read in the given encoding would have been valid as UTF-8 too.
  [[nodiscard]] bool may_be_utf8() const noexcept { return may_be_utf8_; }

 private:
  [[nodiscard]] std::size_t size_of_whole_rows(std::string_view lines) const;

  bool may_be_utf8_ = false;
  PeekableSource recoded_;
  LineReader lines_;
  Dialect dialect_;
  std::size_t to_skip_;
  std::string more_;
  std::string unfinished_row_;
};

}  // namespace pathfinder::loader
