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

}  // namespace

TableSample::TableSample(std::string_view head, Dialect dialect) : dialect_(dialect) {
  std::map<std::size_t, std::size_t> widths;
  std::size_t filled_rows = 0;
  for (RowScanner scanner(head, dialect); filled_rows < kSampleRows && scanner.next();) {
    Row row{.text = scanner.row()};
    for (const Cell& cell : scanner.cells()) {
      row.cells.emplace_back(cell.text);
      row.filled += cell.text.empty() ? 0 : 1;
    }
    row.is_comment = row.text.find_first_of("#%") ==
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

bool TableSample::starts_with_an_edge(std::size_t index) const {
  const std::vector<std::string>& first = rows_[index].cells;
  if (first.size() < 2 || first[0].empty() || first[1].empty()) return false;
  if (is_value(first[0]) && is_value(first[1])) return true;
  std::vector<const Row*> later;
  for (const Row& row : std::span(rows_).subspan(index + 1)) {
    if (!row.is_comment && row.filled >= 2) later.push_back(&row);
  }
  const auto has_an_end_of_first = [&first](const Row* row) {
    return std::find_first_of(first.begin(), first.begin() + 2, row->cells.begin(),
                              row->cells.begin() + 2) != first.begin() + 2;
  };
  for (std::size_t i = 0; i < first.size() && !later.empty(); ++i) {
    const auto has_value = [i](const Row* row) {
      return i < row->cells.size() && is_value(row->cells[i]);
    };
    // A word above numbers is their heading.
    if (!first[i].empty() && !is_value(first[i]) && std::ranges::all_of(later, has_value))
      return false;
  }
  if (!is_value(first[0]) && !is_value(first[1]) && std::ranges::any_of(first, is_value))
    return true;
  // Headers are seldom written with spaces, and edge lists often are.
  const bool is_even = std::ranges::all_of(
      later, [&first](const Row* row) { return row->cells.size() == first.size(); });
  return std::ranges::any_of(later, has_an_end_of_first) ||
         (dialect_.delimiter == ' ' && is_even && !later.empty() && first.size() <= 3);
}

}  // namespace pathfinder::loader
