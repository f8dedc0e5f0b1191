#include "loader/table/data_rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "loader/table/text_cursor.hpp"
#include "support/spelling.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

using Role = Column::Role;

constexpr auto is_filled = [](const Cell& cell) { return !cell.text.empty(); };

}  // namespace

DataRows::DataRows(std::string_view chunk, const Layout& layout, const TableOptions& options)
    : layout_(layout),
      columns_(layout.header.columns),
      options_(options),
      rows_(chunk, layout.dialect),
      is_utf8_(support::is_utf8(chunk)),
      may_have_comments_(
          layout.dialect.has_comments &&
          (chunk.find('#') != std::string_view::npos || chunk.find('%') != std::string_view::npos)),
      used_width_(layout.header.width) {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Role role = columns_[i].role;
    if (layout.header.has_edges ? role == Role::kFrom || role == Role::kTo : role == Role::kId) {
      needed_.push_back(i);
    }
  }
}

bool DataRows::next() {
  do {
    lines_before_row_ = rows_.lines();
    if (!rows_.next()) return false;
    if (may_have_comments_ && !doubt_) look_for_doubt();
  } while (rows_.flaw() == RowScanner::Flaw::kNone && !holds_data());
  return true;
}

void DataRows::look_for_doubt() {
  const std::span<const Cell> cells = rows_.cells();
  if (cells.empty()) {
    if (!comment_may_be_row(rows_.row(), layout_.dialect, layout_.header.width)) return;
    doubt_ = {row_start(), fmt::format("{} and all lines like it are left out as comments; if they "
                                       "are rows, give --no-comments",
                                       in_quotes(stripped(rows_.row())))};
    return;
  }
  const Cell& last = cells.back();
  if (last.text.data() != last.at ||
      (!last.text.starts_with("# ") && last.text.find(" # ") == std::string_view::npos))
    return;
  doubt_ = {last.at,
            fmt::format("{} is loaded as it is written; if it has a comment, move that to a "
                        "line of its own",
                        in_quotes(last.text))};
}

bool DataRows::holds_data() {
  const std::size_t width = layout_.header.width;
  const std::span<const Cell> cells = rows_.cells();
  // Under a header, a row of several cells may well start with "#". A table that was copied from
  // Markdown ends with its fence.
  if (cells.empty() ||
      (cells.size() == 1 && width > 1 &&
       ((options_.has_comments && cells[0].text.starts_with('#')) || cells[0].text == "```"))) {
    ++comments_;
    return false;
  }
  if (std::ranges::none_of(cells, is_filled)) return false;
  // Files that were joined have their header again, and perhaps their byte-order mark.
  const auto repeats = [](const Column& column, const Cell& cell) {
    return cell.text.ends_with(column.heading) &&
           (cell.text.size() == column.heading.size() || cell.text == "\uFEFF" + column.heading);
  };
  return width < 2 || cells.size() < width ||
         !std::ranges::equal(std::span(columns_).first(width), cells.first(width), repeats);
}

std::span<const Cell> DataRows::fit_to_columns(std::span<const Cell> cells) {
  const std::size_t width = layout_.header.width;
  std::size_t used = cells.size();
  while (used > width && !is_filled(cells[used - 1])) --used;
  // In a row that is too long, a cell under no name has more likely been pushed there.
  if (used < width || (used > width && cells.size() > columns_.size())) refuse_width();
  used_width_ = std::max(used_width_, used);
  if (cells.size() >= columns_.size()) return cells.first(columns_.size());
  padded_.assign(cells.begin(), cells.end());
  padded_.resize(columns_.size(), {{}, cells.back().at});
  return padded_;
}

std::span<const Cell> DataRows::cells() {
  if (!is_utf8_) {
    const std::size_t bad = support::find_invalid_utf8(rows_.row());
    if (bad != std::string_view::npos) throw not_utf8(rows_.row(), bad);
  }
  if (rows_.flaw() != RowScanner::Flaw::kNone) throw rows_.describe_flaw();
  std::span<const Cell> cells = rows_.cells();
  if (cells.size() != columns_.size() || cells.size() != layout_.header.width)
    cells = fit_to_columns(cells);
  for (const std::size_t index : needed_) {
    if (is_filled(cells[index])) continue;
    throw BadRow{cells[index].at,
                 fmt::format("the column {} is empty, but {}\n  fill it in, or leave such rows out "
                             "with --skip-errors",
                             in_quotes(columns_[index].heading),
                             looks_like_totals()        ? "this looks like a row of totals"
                             : layout_.header.has_edges ? "an edge needs both its ends"
                                                        : "a node needs its id")};
  }
  if (options_.nulls.empty()) return cells;
  without_nulls_.assign(cells.begin(), cells.end());
  for (Cell& cell : without_nulls_) {
    if (std::ranges::count(options_.nulls, cell.text) != 0) cell.text = {};
  }
  for (const std::size_t index : needed_) without_nulls_[index] = cells[index];
  return without_nulls_;
}

void DataRows::refuse_width() const {
  const std::span<const Cell> cells = rows_.cells();
  const std::string problem =
      fmt::format("this row has {} cell{}, but the table has {} column{}", cells.size(),
                  cells.size() == 1 ? "" : "s", columns_.size(), columns_.size() == 1 ? "" : "s");
  if (cells.size() > columns_.size()) {
    throw BadRow{cells[columns_.size()].at,
                 problem +
                     "\n  put a cell that holds the delimiter in quotes, or leave such rows "
                     "out with --skip-errors"};
  }
  const std::string_view row = rows_.row();
  throw BadRow{row.data() + row.find_last_not_of("\r\n") + 1,
               fmt::format("{}; {} is missing\n  keep the delimiter before an empty cell, or leave "
                           "such rows out with --skip-errors",
                           problem, in_quotes(columns_[cells.size()].heading))};
}

bool DataRows::looks_like_totals() const {
  constexpr std::string_view kWords[] = {"total", "totals", "grand total", "sum"};
  if (rows_.cells().empty()) return false;
  const std::string_view first = rows_.cells().front().text;
  return std::ranges::any_of(
      kWords, [first](std::string_view word) { return support::same_ignoring_case(first, word); });
}

}  // namespace pathfinder::loader
