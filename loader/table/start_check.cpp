#include "loader/table/start_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "loader/read/fault.hpp"
#include "loader/table/heading.hpp"
#include "loader/table/text_cursor.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

using Row = TableSample::Row;

bool has_cell(const Row& row, std::string_view name) {
  const std::string folded = folded_name(name);
  return !name.empty() && std::ranges::any_of(row.cells, [&folded](const std::string& cell) {
    return folded_name(cell) == folded;
  });
}

/// As in "a b {'weight': 3}".
bool ends_with_python_dict(const Row& row) {
  const std::string_view line = stripped(row.text);
  return !row.is_comment && line.ends_with('}') &&
         (line.find("{'") != std::string_view::npos ||
          (!row.cells.empty() && row.cells.back() == "{}"));
}

class StartCheck {
 public:
  StartCheck(std::string_view head, const TableStart& start, const Layout& layout,
             const std::string& name, const TableOptions& options)
      : head_(head),
        start_(start),
        sample_(start.sample),
        rows_(sample_.rows()),
        layout_(layout),
        name_(name),
        options_(options) {}

  [[nodiscard]] std::optional<std::string> of_header() const {
    if (start_.rival) {
      if (!is_known_header(*start_.rival)) refuse_unknown_header(*start_.rival);
      refuse(*start_.rival, fmt::format("this looks like a header, but so does line {}\n"
                                        "  if the lines above are a title, give --skip-lines {}\n"
                                        "  if these are two tables, save each as a file of its own",
                                        lines_before(start_.row) + 1, lines_before(*start_.rival)));
    }
    // One wide line that is set apart is plainly a title.
    std::vector<std::size_t> wide;
    for (std::size_t i = 0; i < start_.row; ++i) {
      if (!rows_[i].is_comment && rows_[i].filled >= layout_.header.width) wide.push_back(i);
    }
    if (wide.empty() || (wide.size() == 1 && sample_.follows_gap(start_.row))) return {};
    return warning(wide.front(),
                   fmt::format("is left out as a title, since line {} is a header; --skip-lines {} "
                               "confirms that",
                               lines_before(start_.row) + 1, lines_before(start_.row)));
  }

  [[nodiscard]] std::optional<std::string> of_edge_list() const {
    const auto with_dict = std::ranges::find_if(rows_, ends_with_python_dict);
    if (with_dict != rows_.end()) {
      refuse(with_dict - rows_.begin(),
             "this row ends with a dictionary of Python, which is not read\n"
             "  in NetworkX, save the edges with to_pandas_edgelist(G).to_csv(path, index=False)");
    }
    for (std::size_t i = start_.row; i < end_of_titles(); ++i) {
      const bool has_flagged_end =
          has_cell(rows_[i], options_.from_column) || has_cell(rows_[i], options_.to_column);
      if (!rows_[i].is_comment && (has_flagged_end || sample_.looks_like_a_header(i)))
        refuse_unknown_header(i);
    }
    if (!sample_.is_likely_an_edge(start_.row)) refuse_unknown_header(start_.row);
    if (sample_.is_surely_an_edge(start_.row)) return {};
    return warning(
        start_.row,
        "is loaded as an edge; if it is a header, give --from-column and --to-column, or "
        "--id-column; if not, --columns with --skip-lines 0 confirms that");
  }

  /// For a table whose columns are named by --columns or by a header file.
  [[nodiscard]] std::optional<std::string> of_named_rows() const {
    if (options_.skipped_lines) return {};
    for (std::size_t i = start_.row; i < end_of_titles(); ++i) {
      if (!sample_.looks_like_a_header(i) && !is_clear_header_row(i)) continue;
      refuse(i, fmt::format("this looks like a header, but {} would have it loaded as data\n"
                            "  to replace it, give --columns with --skip-lines {}\n"
                            "  if it is data, give --skip-lines 0",
                            layout_.header_file.empty() ? "--columns" : layout_.header_file,
                            lines_before(i + 1)));
    }
    if (!layout_.header_file.empty()) {
      if (layout_.header.convention != Header::Convention::kPlain) return {};
      return fmt::format("{} has no header, so it is read with that of {}; --columns names another",
                         name_, layout_.header_file);
    }
    if (sample_.has_values(start_.row) || sample_.is_surely_an_edge(start_.row)) return {};
    return warning(start_.row,
                   fmt::format("is loaded as data; give --skip-lines {} if it is a header, and "
                               "--skip-lines {} if not",
                               lines_before(start_.row + 1), lines_before(start_.row)));
  }

 private:
  [[nodiscard]] std::size_t end_of_titles() const {
    return std::min(start_.row + (options_.skipped_lines ? 0 : kLongestTitle) + 1, rows_.size());
  }

  [[nodiscard]] std::size_t offset_of(std::size_t index) const {
    return index < rows_.size() ? rows_[index].text.data() - head_.data() : head_.size();
  }

  [[nodiscard]] std::size_t lines_before(std::size_t index) const {
    return support::position_in(head_, offset_of(index)).line - 1;
  }

  [[nodiscard]] bool is_known_header(std::size_t index) const {
    RowScanner row(rows_[index].text, sample_.dialect());
    return row.next() && is_header(row.cells(), options_);
  }

  [[nodiscard]] bool is_clear_header_row(std::size_t index) const {
    RowScanner row(rows_[index].text, layout_.dialect);
    return row.next() && !sample_.has_values(index) && is_clear_header(row.cells(), options_);
  }

  [[nodiscard]] std::string warning(std::size_t index, std::string_view what) const {
    return fmt::format("{}, line {}: {} {}", name_, lines_before(index) + 1,
                       in_quotes(stripped(rows_[index].text)), what);
  }

  [[noreturn]] void refuse(std::size_t index, std::string cause) const {
    const std::string_view text = rows_[index].text;
    if (const std::size_t bad = support::find_invalid_utf8(text); bad != std::string_view::npos)
      throw Fault(not_utf8(text, bad).cause, head_, offset_of(index) + bad).error(name_);
    throw Fault(std::move(cause), head_, offset_of(index)).error(name_);
  }

  [[noreturn]] void refuse_unknown_header(std::size_t index) const {
    std::string cause = "no column here is known as the id of a node or the ends of an edge";
    const std::pair<std::string_view, std::string_view> flags[] = {
        {"--from-column", options_.from_column},
        {"--to-column", options_.to_column},
        {"--id-column", options_.id_column}};
    for (const auto& [flag, column] : flags) {
      if (!column.empty() && !has_cell(rows_[index], column))
        cause += fmt::format("\n  {} names {}, which is not in this row", flag, in_quotes(column));
    }
    cause += fmt::format(
        "\n  for edges, give --from-column NAME --to-column NAME, or call two columns source and "
        "target\n"
        "  for nodes, give --id-column NAME, or call a column id\n"
        "  to name the columns by their places, give --columns source,target,... --skip-lines {}\n"
        "  if this is no header but data, give --columns source,target,... --skip-lines 0",
        lines_before(index + 1));
    for (std::size_t i = index + 1; i < end_of_titles(); ++i) {
      if (rows_[i].is_comment || !is_known_header(i)) continue;
      cause += fmt::format("\n  if the header is line {}, give --skip-lines {}",
                           lines_before(i) + 1, lines_before(i));
      break;
    }
    refuse(index, std::move(cause));
  }

  std::string_view head_;
  const TableStart& start_;
  const TableSample& sample_;
  const std::vector<Row>& rows_;
  const Layout& layout_;
  const std::string& name_;
  const TableOptions& options_;
};

}  // namespace

std::optional<std::string> check_start(std::string_view head, const TableStart& start,
                                       const Layout& layout, const std::string& name,
                                       const TableOptions& options) {
  const StartCheck check(head, start, layout, name, options);
  if (start.has_header) return check.of_header();
  const bool is_named = !options.columns.empty() || !layout.header_file.empty();
  return is_named ? check.of_named_rows() : check.of_edge_list();
}

}  // namespace pathfinder::loader
