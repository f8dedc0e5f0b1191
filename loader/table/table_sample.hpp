#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "loader/table/options.hpp"
#include "loader/table/row_scanner.hpp"

namespace pathfinder::loader {

/// How many rows may stand above a header that is no wider than they are.
inline constexpr std::size_t kLongestTitle = 12;

/// The first rows of a table, as one dialect would split them.
class TableSample {
 public:
  struct Row {
    std::string_view text;
    std::vector<std::string> cells;
    std::size_t filled = 0;  ///< how many of those are not empty
    bool is_comment = false;
  };

  /// `head` must outlive the sample. Comments are kept as rows, and marked.
  TableSample(std::string_view head, char delimiter, const TableOptions& options);

  [[nodiscard]] Dialect dialect() const noexcept { return dialect_; }
  [[nodiscard]] const std::vector<Row>& rows() const noexcept { return rows_; }

  /// The first row from `index` on that is no comment and has `least` filled cells, or null.
  [[nodiscard]] const Row* first_filled_from(std::size_t index,
                                             std::size_t least = 1) const noexcept;

  /// The most common number of cells above one, and how many rows have it. 0 if none has two.
  [[nodiscard]] std::size_t usual_width() const noexcept { return usual_width_; }
  [[nodiscard]] std::size_t usual_rows() const noexcept { return usual_rows_; }

  // These are about the row at `index`. A value is a number or a date.

  [[nodiscard]] bool follows_gap(std::size_t index) const noexcept;
  /// Years apart, which many columns are called.
  [[nodiscard]] bool has_values(std::size_t index) const;
  /// Whether it has a word in `column`, or in any column, with nothing but values below it.
  [[nodiscard]] bool heads_values(std::size_t index, std::size_t column) const;
  [[nodiscard]] bool heads_values(std::size_t index) const;
  /// Whether it is a header by its form, whatever its names are.
  [[nodiscard]] bool looks_like_a_header(std::size_t index) const;
  /// Whether it is more likely an edge than a header with unknown names.
  [[nodiscard]] bool is_likely_an_edge(std::size_t index) const;
  /// Whether its ends are values, are numbered like those below, or both come again.
  [[nodiscard]] bool is_surely_an_edge(std::size_t index) const;

 private:
  /// Those that are no comments and have two cells or more.
  [[nodiscard]] std::vector<const Row*> rows_below(std::size_t index) const;
  /// How many of its first two cells are among the first two of another row.
  [[nodiscard]] std::size_t shared_ends(std::size_t index) const;

  std::vector<std::string> nulls_;
  Dialect dialect_;
  std::vector<Row> rows_;
  std::size_t usual_width_ = 0;
  std::size_t usual_rows_ = 0;
};

}  // namespace pathfinder::loader
