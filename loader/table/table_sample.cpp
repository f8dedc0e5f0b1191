#include "loader/table/table_sample.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "loader/table/moment.hpp"
#include "loader/table/numeral.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::size_t kSampleRows = 200;

/// Whether it is a number or a date, which few columns are called.
bool is_value(std::string_view text) {
  return std::ranges::any_of(text, is_digit) &&
         (Numeral::read(text, DecimalMark::kPoint) || Numeral::read(text, DecimalMark::kComma) ||
          Moment::read(text, DateOrder::kDayFirst) || Moment::read(text, DateOrder::kMonthFirst));
}

/// As "1 2 0,5" is, when it is split at the comma.
bool starts_with_two_numbers(std::string_view cell) {
  TextCursor text(cell);
  return !text.take_digits().empty() && (text.take(' ') || text.take('\t')) &&
         is_digit(text.peek());
}

bool is_year(std::string_view text) {
  return text.size() == 4 && std::ranges::all_of(text, is_digit) &&
         (text.starts_with("19") || text.starts_with("20"));
}

/// As "n1" and "n27" are.
bool are_numbered_alike(std::string a, std::string b) {
  return std::erase_if(a, is_digit) > 0 && std::erase_if(b, is_digit) > 0 && a == b;
}

}  // namespace

TableSample::TableSample(std::string_view head, char delimiter, const TableOptions& options)
    : nulls_(options.nulls),
      dialect_{.delimiter = delimiter,
               .has_quotes = options.has_quotes,
               .has_end_comments = options.has_comments} {
  nulls_.insert(nulls_.end(), {"", "-", "?", "n/a", "na", "nan", "inf", "null", "none", "\\N"});
  std::map<std::size_t, std::size_t> widths;
  std::size_t filled_rows = 0;
  for (RowScanner scanner(head, dialect_); filled_rows < kSampleRows && scanner.next();) {
    Row row{.text = scanner.row()};
    for (const Cell& cell : scanner.cells()) {
      row.cells.emplace_back(cell.text);
      row.filled += cell.text.empty() ? 0 : 1;
    }
    row.is_comment =
        options.has_comments && row.text.find_first_of("#%") ==
                                    std::min(row.text.find_first_not_of(" \t"), row.text.size());
    const bool is_data = row.filled > 0 && !row.is_comment;
    if (is_data && row.filled > 1 && !starts_with_two_numbers(row.cells[0]))
      ++widths[row.cells.size()];
    filled_rows += is_data ? 1 : 0;
    // One blank row says as much as many.
    if (row.filled > 0 || rows_.empty() || rows_.back().filled > 0) rows_.push_back(std::move(row));
  }
  for (const auto& [width, rows] : widths) {
    if (rows < usual_rows_) continue;
    usual_width_ = width;
    usual_rows_ = rows;
  }
}

const TableSample::Row* TableSample::first_filled_from(std::size_t index,
                                                       std::size_t least) const noexcept {
  for (; index < rows_.size(); ++index) {
    if (!rows_[index].is_comment && rows_[index].filled >= least) return &rows_[index];
  }
  return nullptr;
}

bool TableSample::follows_gap(std::size_t index) const noexcept {
  return index > 0 && rows_[index - 1].filled == 0;
}

std::vector<const TableSample::Row*> TableSample::rows_below(std::size_t index) const {
  std::vector<const Row*> below;
  for (const Row& row : std::span(rows_).subspan(index + 1)) {
    if (!row.is_comment && row.filled >= 2) below.push_back(&row);
  }
  return below;
}

std::size_t TableSample::shared_ends(std::size_t index) const {
  const std::vector<std::string>& cells = rows_[index].cells;
  if (cells.size() < 2) return 0;
  return std::count_if(cells.begin(), cells.begin() + 2, [&](const std::string& end) {
    return std::ranges::any_of(rows_, [&](const Row& row) {
      return !row.is_comment && row.filled >= 2 && row.cells != cells &&
             (row.cells[0] == end || row.cells[1] == end);
    });
  });
}

bool TableSample::has_values(std::size_t index) const {
  return std::ranges::any_of(
      rows_[index].cells, [](const std::string& cell) { return is_value(cell) && !is_year(cell); });
}

bool TableSample::heads_values(std::size_t index, std::size_t column) const {
  const auto is_null = [this](std::string_view cell) {
    return std::ranges::any_of(nulls_, [cell](const std::string& null) {
      return support::same_ignoring_case(cell, null);
    });
  };
  const std::string& heading = rows_[index].cells[column];
  if (is_null(heading) || is_value(heading)) return false;
  bool has_value = false;
  for (const Row& row : std::span(rows_).subspan(index + 1)) {
    if (row.filled == 0 && has_value) break;  // notes may follow a table
    if (row.is_comment || row.filled < 2 || column >= row.cells.size()) continue;
    if (is_null(row.cells[column])) continue;
    if (!is_value(row.cells[column])) return false;
    has_value = true;
  }
  return has_value;
}

bool TableSample::heads_values(std::size_t index) const {
  for (std::size_t column = 0; column < rows_[index].cells.size(); ++column) {
    if (heads_values(index, column)) return true;
  }
  return false;
}

bool TableSample::looks_like_a_header(std::size_t index) const {
  return !rows_[index].is_comment && rows_[index].filled >= 2 && !has_values(index) &&
         shared_ends(index) == 0 && heads_values(index);
}

bool TableSample::is_likely_an_edge(std::size_t index) const {
  const std::vector<std::string>& first = rows_[index].cells;
  if (first.size() < 2 || first[0].empty() || first[1].empty()) return false;
  if (is_value(first[0]) && is_value(first[1])) return true;
  if (heads_values(index)) return false;
  if (!is_value(first[0]) && !is_value(first[1]) && std::ranges::any_of(first, is_value))
    return true;
  // Headers are seldom written with spaces, and edge lists often are.
  const std::vector<const Row*> below = rows_below(index);
  const bool is_even = std::ranges::all_of(
      below, [&first](const Row* row) { return row->cells.size() == first.size(); });
  return shared_ends(index) > 0 ||
         (dialect_.delimiter == ' ' && is_even && !below.empty() && first.size() <= 3);
}

bool TableSample::is_surely_an_edge(std::size_t index) const {
  const std::vector<std::string>& first = rows_[index].cells;
  if (first.size() < 2) return false;
  if ((is_value(first[0]) && is_value(first[1])) || shared_ends(index) == 2) return true;
  return std::ranges::any_of(rows_below(index), [&first](const Row* row) {
    return are_numbered_alike(first[0], row->cells[0]) &&
           are_numbered_alike(first[1], row->cells[1]);
  });
}

}  // namespace pathfinder::loader
