#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "loader/table/layout.hpp"
#include "loader/table/row_scanner.hpp"

namespace pathfinder::loader {

/// The rows of a chunk that hold data: not the blank ones, comments, or a header that comes again.
class DataRows {
 public:
  /// All must outlive this. `chunk` is whole rows.
  DataRows(std::string_view chunk, const Layout& layout, const TableOptions& options);

  /// Moves to the next row, or returns false at the end.
  bool next();

  /// One for each column, and empty where the options' nulls are. Throws BadRow for a row with bad
  /// quotes or bytes, with too few or too many cells, or without its id or an end.
  [[nodiscard]] std::span<const Cell> cells();

  /// Whether the row may be no data but a spreadsheet's sums.
  [[nodiscard]] bool looks_like_totals() const;

  /// A warning about the first row so far that may be a comment, or comment that may be a row.
  [[nodiscard]] const std::optional<BadRow>& doubt() const noexcept { return doubt_; }
  /// How many columns the good rows so far have used, or the header's width if that is more.
  [[nodiscard]] std::size_t used_width() const noexcept { return used_width_; }

  [[nodiscard]] const char* row_start() const noexcept { return rows_.row().data(); }
  [[nodiscard]] std::size_t lines_before_row() const noexcept { return lines_before_row_; }
  [[nodiscard]] std::size_t lines() const noexcept { return rows_.lines(); }
  [[nodiscard]] std::size_t comments() const noexcept { return comments_; }

 private:
  [[nodiscard]] bool holds_data();
  void look_for_doubt();
  [[nodiscard]] std::span<const Cell> fit_to_columns(std::span<const Cell> cells);
  [[noreturn]] void refuse_width() const;

  const Layout& layout_;
  const std::vector<Column>& columns_;
  const TableOptions& options_;
  RowScanner rows_;
  bool is_utf8_;
  bool may_have_comments_;
  std::optional<BadRow> doubt_;
  std::size_t used_width_;
  std::vector<Cell> padded_;
  std::vector<std::size_t> needed_;  ///< the columns that cannot be empty
  std::vector<Cell> without_nulls_;
  std::size_t lines_before_row_ = 0;
  std::size_t comments_ = 0;
};

}  // namespace pathfinder::loader
