#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "loader/table/options.hpp"
#include "loader/table/table_sample.hpp"

namespace pathfinder::loader {

/// The delimiter of a table, and its first row below any title. Rows are places in the sample.
struct TableStart {
  [[nodiscard]] const TableSample::Row& first() const noexcept { return sample.rows()[row]; }
  /// The first row, without the mark of a header that is a comment.
  [[nodiscard]] std::string_view header_line() const noexcept;

  TableSample sample;
  std::size_t row = 0;  ///< the header, or else the first of the rows
  bool has_header = false;
  bool is_commented = false;         ///< the header is a comment, as in "# source target"
  std::optional<std::size_t> rival;  ///< a later row that may be the true header
};

/// Empty if `head`, which must outlive the result, has no row. `given_width` is that of the header
/// for a table with none of its own, or 0.
[[nodiscard]] std::optional<TableStart> find_table_start(std::string_view head,
                                                         const TableOptions& options,
                                                         std::size_t given_width = 0);

}  // namespace pathfinder::loader
