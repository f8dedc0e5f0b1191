#include "loader/table/table_start.hpp"

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "loader/table/header.hpp"
#include "loader/table/text_cursor.hpp"

namespace pathfinder::loader {
namespace {

/// Where two fit as well, the first is taken: cells between semicolons often hold commas.
constexpr std::string_view kDelimiters = "\t;|, ";

std::string_view without_comment_mark(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t#%"), line.size()));
}

std::string_view without_lines(std::string_view text, std::uint64_t count) {
  for (; count > 0 && !text.empty(); --count) {
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
    if (!text.empty()) text.remove_prefix(text.starts_with("\r\n") ? 2 : 1);
  }
  return text;
}

/// Tells the header from a title above it and from data below it, which may hold its words too.
class HeaderSearch {
 public:
  HeaderSearch(const TableSample& sample, const TableOptions& options, std::size_t given_width)
      : sample_(sample), rows_(sample.rows()), options_(options), given_width_(given_width) {}

  [[nodiscard]] std::optional<TableStart> run() const {
    const std::optional<std::size_t> first = first_header();
    if (!first) return {};
    TableStart start{sample_, *first, true};
    for (std::size_t i = *first + 1; i < rows_.size() && !options_.skipped_lines; ++i) {
      if (rows_[i].cells == start.first().cells || rows_[i].is_comment) continue;
      // As in "From,1/1/2025,To,31/1/2025" or "ID,4711".
      const bool is_detail = i <= *first + kLongestTitle && sample_.has_values(start.row);
      const bool is_next = sample_.first_filled_from(start.row + 1) == &rows_[i];
      const bool follows_gap = sample_.follows_gap(i);
      if (!is_detail && !is_next && !follows_gap) continue;
      // Some files have an empty line after every row.
      const bool starts_block =
          is_next && follows_gap && !sample_.follows_gap(std::min(i + 2, rows_.size()));
      const bool is_known = is_convincing(i);
      if (is_known && (is_detail || (is_next && (follows_gap || sample_.heads_values(i))))) {
        start.row = i;
      } else if ((is_known && follows_gap) ||
                 ((is_detail || starts_block) && sample_.looks_like_a_header(i))) {
        start.rival = i;
        break;
      }
    }
    start.is_commented = is_commented_header(start.row);
    return start;
  }

 private:
  [[nodiscard]] std::optional<std::size_t> first_header() const {
    std::optional<std::size_t> found;
    std::size_t widest_title = 0;
    // With names for the columns at hand, a row as wide as they are is no title.
    const bool may_have_wide_title = given_width_ == 0 && !options_.skipped_lines;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const TableSample::Row& row = rows_[i];
      const bool stands_out =
          row.filled > widest_title || (sample_.follows_gap(i) && row.filled > 0);
      const bool may_be_data =
          !row.is_comment && row.cells.size() == given_width_ && !starts_with_id(i);
      if (stands_out
              ? is_commented_header(i) || (may_be_data ? is_convincing(i) : is_known_header(i))
              : may_have_wide_title && i <= kLongestTitle && is_convincing(i)) {
        // A narrow line may be a detail of the export, above the true header.
        const TableSample::Row* const next = sample_.first_filled_from(i + 1);
        if (next == nullptr || next->filled <= row.cells.size()) return i;
        if (!found) found = i;
      }
      if (!row.is_comment) widest_title = std::max(widest_title, row.filled);
    }
    return found;
  }

  /// Any width will do for 0.
  [[nodiscard]] bool is_header_line(std::string_view line, std::size_t width) const {
    RowScanner row(line, sample_.dialect());
    return row.next() && is_header(row.cells(), options_) &&
           (width == 0 || row.cells().size() == width);
  }

  [[nodiscard]] bool is_known_header(std::size_t index) const {
    // Prose has words like "from" and "to", so it has to match the rows below it.
    const bool may_be_prose = sample_.dialect().delimiter == ' ' || rows_[index].is_comment;
    const TableSample::Row* const next = sample_.first_filled_from(index + 1);
    return is_header_line(rows_[index].text,
                          may_be_prose && next != nullptr ? next->cells.size() : 0);
  }

  [[nodiscard]] bool is_commented_header(std::size_t index) const {
    const TableSample::Row* const next = sample_.first_filled_from(index + 1);
    return rows_[index].is_comment && next == &rows_[index] + 1 &&
           is_header_line(without_comment_mark(rows_[index].text), next->cells.size()) &&
           !is_header_line(next->text, 0);
  }

  [[nodiscard]] bool is_id(std::size_t index, std::size_t column) const {
    const Cell cell{rows_[index].cells[column], nullptr};
    return is_header({&cell, 1}, options_);
  }

  [[nodiscard]] bool starts_with_id(std::size_t index) const {
    return rows_[index].filled > 0 && is_id(index, 0) && !sample_.has_values(index);
  }

  /// Whether it is a header even where data could stand. "Boise,ID" is none.
  [[nodiscard]] bool is_convincing(std::size_t index) const {
    if (!is_known_header(index) || sample_.has_values(index)) return false;
    RowScanner row(rows_[index].text, sample_.dialect());
    if (row.next() && is_clear_header(row.cells(), options_)) return true;
    for (std::size_t column = 0; column < rows_[index].cells.size(); ++column) {
      if (is_id(index, column))
        return column == 0 ? sample_.heads_values(index) : sample_.heads_values(index, column);
    }
    return false;
  }

  const TableSample& sample_;
  const std::vector<TableSample::Row>& rows_;
  const TableOptions& options_;
  std::size_t given_width_;
};

std::optional<TableStart> best_start(std::string_view head, std::string_view delimiters,
                                     const TableOptions& options, std::size_t given_width) {
  std::optional<TableStart> best;
  const auto rank = [](const TableStart& start) {
    const TableSample& sample = start.sample;
    const std::size_t width =
        start.has_header ? sample.rows()[start.row].filled : sample.usual_width();
    // Spaces are inside the cells of many tables, so they win only by fitting more rows.
    return std::tuple(start.has_header, start.has_header ? 0 : sample.usual_rows(),
                      sample.dialect().delimiter != ' ' || start.has_header ? width : 0);
  };
  for (const char delimiter : delimiters) {
    const TableSample sample(head, delimiter, options);
    if (delimiter == ' ' && best && best->has_header && std::get<2>(rank(*best)) > 1) break;
    std::optional<TableStart> start = HeaderSearch(sample, options, given_width).run();
    const TableSample::Row* first = sample.first_filled_from(0, 2);
    if (first == nullptr) first = sample.first_filled_from(0);
    if (!start && first != nullptr) {
      start = {sample, static_cast<std::size_t>(first - sample.rows().data())};
    }
    if (start && (!best || rank(*start) > rank(*best))) best = std::move(start);
  }
  return best;
}

}  // namespace

std::string_view TableStart::header_line() const noexcept {
  return is_commented ? without_comment_mark(first().text) : first().text;
}

std::optional<TableStart> find_table_start(std::string_view head, const TableOptions& options,
                                           std::size_t given_width) {
  std::string delimiters(kDelimiters);
  std::uint64_t skipped_lines = options.skipped_lines.value_or(0);
  // Excel's own way to name the delimiter, which it may put in quotes.
  const std::string_view first_line = head.substr(0, head.find_first_of("\r\n"));
  const std::string_view hint = first_line.substr(first_line.starts_with('"') ? 1 : 0);
  if (starts_ignoring_case(hint, "sep=") && hint.size() > 4 && hint[4] != '"') {
    delimiters = hint[4];
    skipped_lines = std::max<std::uint64_t>(skipped_lines, 1);
  }
  if (options.delimiter) delimiters = *options.delimiter;
  return best_start(without_lines(head, skipped_lines), delimiters, options, given_width);
}

}  // namespace pathfinder::loader
