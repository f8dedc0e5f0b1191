#include "loader/table/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <tuple>
#include <vector>

#include "loader/read/fault.hpp"
#include "loader/table/table_sample.hpp"
#include "loader/table/table_text.hpp"
#include "loader/table/text_cursor.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

/// Where two fit as well, the first is taken: cells between semicolons often hold commas.
constexpr std::string_view kDelimiters = "\t;|, ";

/// A place where the rows could start.
struct Candidate {
  TableSample sample;
  std::size_t row = 0;  ///< the header, or else the first of the rows
  bool has_header = false;
  bool is_commented = false;  ///< the header is a comment, as in "# source target"
};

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

std::string_view without_comment_mark(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t#%"), line.size()));
}

std::optional<Candidate> find_header(const TableSample& sample, const TableOptions& options) {
  const std::vector<TableSample::Row>& rows = sample.rows();
  const auto is_header_line = [&](std::string_view line, std::size_t width) {
    RowScanner row(line, sample.dialect());
    return row.next() && is_header(row.cells(), options) &&
           (width == 0 || row.cells().size() == width);
  };
  // A title is told by being narrower than the header, but few are narrower than two cells.
  const auto is_early_edge_header = [&](std::size_t index) {
    constexpr std::size_t kLongestTitle = 5;
    RowScanner row(rows[index].text, sample.dialect());
    return index <= kLongestTitle && options.columns.empty() && row.next() &&
           names_plain_ends(row.cells(), options);
  };
  std::optional<Candidate> found;
  std::size_t widest_title = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const TableSample::Row& row = rows[i];
    const bool follows_gap = i > 0 && rows[i - 1].filled == 0;
    const TableSample::Row* const next = sample.first_filled_from(i + 1);
    // Prose has words like "from" and "to", so it has to match the rows below it.
    const std::size_t next_width = next != nullptr ? next->cells.size() : 0;
    const bool may_be_prose = sample.dialect().delimiter == ' ' || row.is_comment;
    if (row.filled > widest_title || (follows_gap && row.filled > 0) || is_early_edge_header(i)) {
      const bool is_commented = row.is_comment && next == &row + 1 &&
                                is_header_line(without_comment_mark(row.text), next_width) &&
                                !is_header_line(next->text, 0);
      if (is_commented || is_header_line(row.text, may_be_prose ? next_width : 0)) {
        // A line such as "ID,4711" may be a detail of the export, above the true header.
        const bool fits = next == nullptr || next->filled <= row.cells.size();
        if (fits || !found) found = {sample, i, true, is_commented};
        if (fits) break;
      }
    }
    if (!row.is_comment) widest_title = std::max(widest_title, row.filled);
  }
  return found;
}

std::optional<Candidate> best_candidate(std::string_view head, std::string_view delimiters,
                                        const TableOptions& options) {
  std::optional<Candidate> best;
  const auto rank = [](const Candidate& candidate) {
    const TableSample& sample = candidate.sample;
    const std::size_t width =
        candidate.has_header ? sample.rows()[candidate.row].filled : sample.usual_width();
    // Spaces are inside the cells of many tables, so they win only by fitting more rows.
    return std::tuple(candidate.has_header, candidate.has_header ? 0 : sample.usual_rows(),
                      sample.dialect().delimiter != ' ' || candidate.has_header ? width : 0);
  };
  for (const char delimiter : delimiters) {
    const TableSample sample(head, {.delimiter = delimiter, .has_quotes = options.has_quotes});
    if (delimiter == ' ' && best && best->has_header && std::get<2>(rank(*best)) > 1) break;
    std::optional<Candidate> candidate = find_header(sample, options);
    const TableSample::Row* first = sample.first_filled_from(0, 2);
    if (first == nullptr) first = sample.first_filled_from(0);
    if (!candidate && first != nullptr) {
      candidate = {sample, static_cast<std::size_t>(first - sample.rows().data())};
    }
    if (candidate && (!best || rank(*candidate) > rank(*best))) best = std::move(candidate);
  }
  return best;
}

std::optional<Candidate> find_rows(std::string_view head, const TableOptions& options) {
  std::string delimiters(kDelimiters);
  // Excel's own way to name the delimiter, which it may put in quotes.
  const std::string_view first_line = head.substr(0, head.find_first_of("\r\n"));
  const std::string_view hint = first_line.substr(first_line.starts_with('"') ? 1 : 0);
  if (starts_ignoring_case(hint, "sep=") && hint.size() > 4 && hint[4] != '"') {
    delimiters = hint[4];
    head.remove_prefix(first_line.size());
  }
  if (options.delimiter) delimiters = *options.delimiter;
  return best_candidate(head, delimiters, options);
}

std::string edge_list_header(std::size_t width) {
  std::string header = "source,target";
  for (std::size_t i = 3; i <= width; ++i) header += fmt::format(",column{}", i);
  return header;
}

[[noreturn]] void refuse_first_row(std::string_view head, const TableSample::Row& row,
                                   const std::string& name) {
  const std::size_t offset = row.text.data() - head.data();
  if (const std::size_t bad = support::find_invalid_utf8(row.text); bad != std::string_view::npos) {
    throw Fault(not_utf8(row.text, bad).cause, head, offset + bad).error(name);
  }
  throw Fault(
      "no column here is known as the id of a node or the ends of an edge\n"
      "  for edges, give --from-column NAME --to-column NAME, or call two columns source and "
      "target\n"
      "  for nodes, give --id-column NAME, or call a column id\n"
      "  if this is no header but the first edge, name the columns, as in --columns source,target",
      head, offset)
      .error(name);
}

}  // namespace

Layout find_layout(std::string_view head, bool is_whole, const std::string& name,
                   const TableOptions& options) {
  const std::optional<Candidate> found = find_rows(head, options);
  if (!found && is_whole) return {};
  if (!found) {
    throw support::InputError(fmt::format("{}: no header and no row ends within the first {}", name,
                                          support::format_byte_size(kTableHeadSize)));
  }
  const TableSample& sample = found->sample;
  const TableSample::Row& row = sample.rows()[found->row];
  Layout layout{.dialect = sample.dialect(), .has_header = found->has_header};
  layout.dialect.has_comments = !found->has_header || found->is_commented;
  layout.start = row.text.data() - head.data();
  if (found->has_header) {
    const std::string_view line = found->is_commented ? without_comment_mark(row.text) : row.text;
    layout.header = header_in(head, line, layout.dialect, name, options);
    layout.start += row.text.size();
  } else {
    const bool is_named = !options.columns.empty();
    if (!is_named && !sample.starts_with_an_edge(found->row)) refuse_first_row(head, row, name);
    const std::string names = is_named ? options.columns : edge_list_header(sample.usual_width());
    layout.header = header_in(names, names, {}, "--columns", options);
    if (layout.header.columns.size() == 1)
      layout.start = sample.first_filled_from(0)->text.data() - head.data();
  }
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
  const std::optional<Candidate> found =
      starts_as_rdf(head) ? std::nullopt : find_rows(head, options);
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
  return sample.usual_width() >= 2 && (!has_spaces || sample.starts_with_an_edge(found->row));
}

}  // namespace pathfinder::loader
