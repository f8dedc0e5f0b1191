#include "cli/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>

#include "cli/standard_streams.hpp"
#include "support/error.hpp"
#include "support/spelling.hpp"
#include "support/terminal.hpp"
#include "support/utf8.hpp"

namespace pathfinder::cli {
namespace {

std::optional<char> delimiter_of(const Arguments& arguments, std::string_view flag) {
  const std::optional<std::string> text = arguments.text(flag);
  if (!text) return {};
  if (support::same_ignoring_case(*text, "tab") || text == "\\t") return '\t';
  if (support::same_ignoring_case(*text, "space")) return ' ';
  if (text->size() == 1 && support::is_utf8(*text) && text->find_first_of("\"\r\n") != 0)
    return text->front();
  throw support::UsageError(fmt::format(
      "{} takes tab, space or one ASCII character but a quote, not \"{}\"", flag, *text));
}

/// `names` are in the order of the enumerators.
template <typename Enum>
std::optional<Enum> choice_of(const Arguments& arguments, std::string_view flag,
                              std::initializer_list<std::string_view> names) {
  const std::optional<std::string> text = arguments.text(flag);
  if (!text) return {};
  std::string all;
  for (const std::string_view& name : names) {
    if (support::same_ignoring_case(*text, name)) return static_cast<Enum>(&name - names.begin());
    all.append(all.empty() ? "" : &name + 1 == names.end() ? " or " : ", ").append(name);
  }
  throw support::UsageError(fmt::format("{} takes {}, not \"{}\"", flag, all, *text));
}

}  // namespace

Flags table_flags() {
  constexpr auto kAny = Flag::Count::kAny;
  return {
      {"--id-column", "NAME", "Tables: the column with the ids of nodes (default: id)"},
      {"--from-column", "NAME",
       "Tables: the column where edges start (default: source, from, src)"},
      {"--to-column", "NAME", "Tables: the column where edges end (default: target, to, dst)"},
      {"--label-column", "NAME", "Tables: the column with the labels of nodes"},
      {"--type-column", "NAME", "Tables: the column with the types of edges (default: type)"},
      {"--label", "NAME", "Tables: a label for all nodes (default: the file's name)"},
      {"--type", "NAME", "Tables: the type of edges (default: the file's name)"},
      {"--columns", "A,B,...", "Tables: the header for those that have none"},
      {"--skip-lines", "N", "Tables: leave out a title, or a header that --columns replaces"},
      {"--no-edge-ids", "", "Tables: keep the id of an edge only as a property"},
      {"--text-column", "NAME", "Tables: infer no type for this column; repeats", kAny},
      {"--null", "TEXT", "Tables: take this text, such as n/a, for an empty cell; repeats", kAny},
      {"--decimal", "MARK", "Tables: point or comma, where a number like 1,234 leaves it open"},
      {"--date-order", "ORDER", "Tables: dmy, mdy or ymd, for dates like 03/04/2025"},
      {"--encoding", "NAME", "Tables: as in windows-1252 (default: UTF-8 or UTF-16)"},
      {"--delimiter", "CHAR", "Tables: a character, tab or space (default: by content)"},
      {"--array-delimiter", "CHAR", "Tables: between labels and the items of arrays (default: ;)"},
      {"--no-quotes", "", "Tables: a quote is a character like any other"},
      {"--no-comments", "", "Tables: # and % start no comment"},
  };
}

loader::TableOptions table_options(const Arguments& arguments) {
  constexpr std::uint64_t kMostLines = 100'000;
  const auto text = [&](std::string_view flag) { return arguments.text(flag).value_or(""); };
  return {
      .base = arguments.iri("--base").value_or(""),
      .id_column = text("--id-column"),
      .from_column = text("--from-column"),
      .to_column = text("--to-column"),
      .label_column = text("--label-column"),
      .type_column = text("--type-column"),
      .text_columns = arguments.all("--text-column"),
      .label = text("--label"),
      .type = text("--type"),
      .columns = text("--columns"),
      .has_edge_ids = !arguments.has("--no-edge-ids"),
      .encoding = text("--encoding"),
      .delimiter = delimiter_of(arguments, "--delimiter"),
      .array_delimiter = delimiter_of(arguments, "--array-delimiter").value_or(';'),
      .has_quotes = !arguments.has("--no-quotes"),
      .has_comments = !arguments.has("--no-comments"),
      .skipped_lines = arguments.number("--skip-lines", 0, kMostLines),
      .decimal_mark = choice_of<loader::DecimalMark>(arguments, "--decimal", {"point", "comma"}),
      .date_order = choice_of<loader::DateOrder>(arguments, "--date-order", {"dmy", "mdy", "ymd"}),
      .nulls = arguments.all("--null")};
}

void tell_tables(const loader::LoadReport& report) {
  constexpr std::size_t kWidestName = 24;
  for (const loader::TableReport& table : report.tables) {
    tell(fmt::format("{}: {} ({})", table.name,
                     counted(table.rows, table.has_edges ? "edge" : "node"), table.form));
    std::size_t width = 0;
    for (const loader::TableReport::Column& column : table.columns) {
      width = std::clamp(support::count_code_points(column.name), width, kWidestName);
    }
    for (const loader::TableReport::Column& column : table.columns) {
      tell(fmt::format("  {:{}}  {}", support::terminal_safe(column.name), width, column.reading));
    }
  }
  if (report.unlisted_nodes > 0) {
    tell(fmt::format("{} that no node file lists came from the ends of edges",
                     counted(report.unlisted_nodes, "node")));
  }
}

void tell_problems(const loader::LoadReport& report) {
  for (const std::string& error : report.errors) tell("skipped " + error);
  if (report.skipped_lines > report.errors.size()) {
    tell(fmt::format("and {} more",
                     support::group_digits(report.skipped_lines - report.errors.size())));
  }
  for (const std::string& warning : report.warnings) tell("warning: " + warning);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", support::group_digits(count), noun, count == 1 ? "" : "s");
}

}  // namespace pathfinder::cli
