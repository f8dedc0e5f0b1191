#include "loader/table/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "loader/read/fault.hpp"
#include "loader/table/start_check.hpp"
#include "loader/table/table_start.hpp"
#include "loader/table/table_text.hpp"
#include "loader/table/text_cursor.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

/// Reads the header in `line`, which is a part of `text`.
Header header_in(std::string_view text, std::string_view line, Dialect dialect,
                 const std::string& name, const TableOptions& options) try {
  if (const std::size_t bad = support::find_invalid_utf8(line); bad != std::string_view::npos) {
    throw not_utf8(line, bad);
  }
  RowScanner row(line, {.delimiter = dialect.delimiter, .has_quotes = dialect.has_quotes});
  row.next();
  if (row.flaw() != RowScanner::Flaw::kNone) throw row.describe_flaw();
  if (std::ranges::all_of(row.cells(),
                          [](const Cell& cell) { return stripped(cell.text).empty(); })) {
    throw BadRow{line.data(), "this names no column"};
  }
  return read_header(row.cells(), options);
} catch (const BadRow& bad) {
  throw Fault(bad.cause, text, bad.at - text.data()).error(name);
}

std::string edge_list_header(std::size_t width) {
  std::string header = "source,target";
  for (std::size_t i = 3; i <= width; ++i) header += fmt::format(",column{}", i);
  return header;
}

/// The first row of a table with no header. A comment that may be a row is not passed over, so
/// that it gets its warning.
const TableSample::Row& first_data_row(const TableStart& start, const Layout& layout) {
  const std::vector<TableSample::Row>& rows = start.sample.rows();
  const TableSample::Row* first =
      layout.header.width == 1 ? start.sample.first_filled_from(0) : &start.first();
  for (std::size_t i = first - rows.data(); i > 0; --i) {
    const TableSample::Row& above = rows[i - 1];
    if (above.filled > 0 && !above.is_comment) break;
    if (above.is_comment && comment_may_be_row(above.text, layout.dialect, layout.header.width))
      first = &above;
  }
  return *first;
}

/// What a table with no header of its own is read with. It has no columns if nothing names them.
Layout given_layout(const TableOptions& options, const std::optional<HeaderFile>& file) {
  const bool is_named = !options.columns.empty();
  // A plain header with no rows may as well be an empty table.
  if (file && (!is_named || file->layout.header.convention != Header::Convention::kPlain)) {
    return {
        .dialect = file->layout.dialect, .header = file->layout.header, .header_file = file->name};
  }
  if (!is_named) return {};
  return {.header = header_in(options.columns, options.columns, {}, "--columns", options)};
}

}  // namespace

Layout find_layout(std::string_view head, bool is_whole, const std::string& name,
                   const TableOptions& options, const std::optional<HeaderFile>& header_file) {
  if (head.starts_with("version https://git-lfs.github.com/spec/")) {
    throw support::InputError(fmt::format(
        "{} is no table but a pointer of Git LFS\n  fetch the file itself with 'git lfs pull'",
        name));
  }
  Layout layout = given_layout(options, header_file);
  std::optional<TableStart> found = find_table_start(head, options, layout.header.width);
  if (!layout.header_file.empty() && !(found && found->has_header)) {
    TableOptions as_under_header = options;
    as_under_header.delimiter = layout.dialect.delimiter;
    as_under_header.has_comments = layout.dialect.has_comments;
    found = find_table_start(head, as_under_header, layout.header.width);
  }
  if (!found && is_whole) return {};
  if (!found) {
    throw support::InputError(fmt::format("{}: no header and no row ends within the first {}", name,
                                          support::format_byte_size(kTableHeadSize)));
  }
  const TableSample& sample = found->sample;
  const TableSample::Row& row = found->first();
  if (found->has_header) layout = {.has_header = true};
  if (layout.header_file.empty()) {
    layout.dialect = sample.dialect();
    layout.dialect.has_comments = layout.dialect.has_end_comments =
        options.has_comments && (!found->has_header || found->is_commented);
  }
  if (found->has_header) {
    layout.header = header_in(head, found->header_line(), layout.dialect, name, options);
    layout.start = row.text.data() + row.text.size() - head.data();
    layout.is_only_header = is_whole && stripped(head.substr(layout.start)).empty();
  } else {
    if (layout.header.columns.empty()) {
      const std::string names = edge_list_header(sample.usual_width());
      layout.header = header_in(names, names, {}, "--columns", options);
    }
    // The rows of a header file have no title.
    const TableSample::Row& first =
        layout.header_file.empty() ? first_data_row(*found, layout) : sample.rows().front();
    layout.start = first.text.data() - head.data();
  }
  layout.warning = check_start(head, *found, layout, name, options);
  layout.lines_before = support::position_in(head, layout.start).line - 1;
  layout.title_rows = std::ranges::count_if(sample.rows(), [&](const TableSample::Row& above) {
    return above.text.data() < head.data() + layout.start && &above != &row && above.filled > 0 &&
           !above.is_comment;
  });
  return layout;
}

bool starts_as_rdf(std::string_view head) {
  std::string_view text = stripped(head);
  while (text.starts_with('#')) {
    text = stripped(text.substr(std::min(text.find_first_of("\r\n"), text.size())));
  }
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  if (line.find_first_of("<@[{(") == 0 || line.starts_with("_:")) return true;
  constexpr std::string_view kKeywords[] = {"prefix", "base", "graph", "version"};
  return std::ranges::any_of(kKeywords, [line](std::string_view keyword) {
    if (!starts_ignoring_case(line, keyword)) return false;
    const std::string_view rest = stripped(line.substr(keyword.size()));
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t<"));
    return rest.find_first_of("<[#\"'") == 0 || rest.empty() || word.starts_with("_:") ||
           (word.ends_with(':') && word.find_first_of(",;") == std::string_view::npos);
  });
}

bool looks_like_a_table(std::string_view head, const TableOptions& options) {
  const std::optional<TableStart> found =
      starts_as_rdf(head) ? std::nullopt : find_table_start(head, options);
  if (!found) return false;
  const TableSample& sample = found->sample;
  const bool has_spaces = sample.dialect().delimiter == ' ';
  // A comment of Turtle may look like a header too.
  const bool is_comment = sample.rows()[found->row].is_comment;
  if (is_comment && sample.first_filled_from(0) == nullptr) return false;
  if (found->has_header && !has_spaces && !is_comment) return true;
  // Turtle that lacks its prefixes has rows of words too.
  const auto ends_a_statement = [](const TableSample::Row& row) {
    const std::string_view line = stripped(row.text);
    return !row.is_comment && line.ends_with('.') && line.find(':') != std::string_view::npos;
  };
  if (std::ranges::any_of(sample.rows(), ends_a_statement)) return false;
  if (found->has_header || !options.columns.empty()) return true;
  return sample.usual_width() >= 2 && (!has_spaces || sample.is_likely_an_edge(found->row));
}

}  // namespace pathfinder::loader
