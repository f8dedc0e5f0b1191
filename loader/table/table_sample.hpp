#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "loader/table/row_scanner.hpp"

namespace pathfinder::loader {

/// The first rows of a table, as one dialect would split them.
class TableSample {
 public:
  struct Row {
    std::string_view text;
    std::vector<std::string> cells;
    std::size_t filled = 0;  ///< how many of those are not empty
    bool is_comment = false;
  };

  /// `head` must outlive the sample. `dialect` has no comments; those are marked.
  TableSample(std::string_view head, Dialect dialect);

  [[nodiscard]] Dialect dialect() const noexcept { return dialect_; }
  [[nodiscard]] const std::vector<Row>& rows() const noexcept { return rows_; }

  /// The first row from `index` on that is no comment and has `least` filled cells, or null.
  [[nodiscard]] const Row* first_filled_from(std::size_t index,
                                             std::size_t least = 1) const noexcept;

  /// The most common number of cells above one, and how many rows have it. 0 if none has two.
  [[nodiscard]] std::size_t usual_width() const noexcept { return usual_width_; }
  [[nodiscard]] std::size_t usual_rows() const noexcept { return usual_rows_; }

  /// Whether the row at `index` is plainly an edge, and not a header with unknown names.
  [[nodiscard]] bool starts_with_an_edge(std::size_t index) const;

 private:
  Dialect dialect_;
  std::vector<Row> rows_;
  std::size_t usual_width_ = 0;
  std::size_t usual_rows_ = 0;
};

}  // namespace pathfinder::loader
