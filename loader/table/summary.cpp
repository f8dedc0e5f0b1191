#include "loader/table/summary.hpp"

#include <fmt/core.h>

#include <array>

#include "loader/table/cell_value.hpp"
#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

using Role = Column::Role;

std::string short_name(std::string_view name) {
  std::string text = ":";
  append_iri_part(name, text);
  return text;
}

std::string name_of_delimiter(char delimiter) {
  constexpr std::string_view kKnown = ",;\t |";
  constexpr std::array kNames = {"commas", "semicolons", "tabs", "spaces", "bars"};
  const std::size_t index = kKnown.find(delimiter);
  return index < kNames.size() ? kNames[index] : in_quotes({&delimiter, 1}) + " between cells";
}

std::string describe_column(const Column& column, bool has_edges) {
  // Indexed by Role.
  const std::array roles = {
      "", "ignored", has_edges ? "edge id" : "node id", "start node", "end node", "labels", "type"};
  std::string text = roles[static_cast<std::size_t>(column.role)];
  if (!column.space.empty()) text += " in " + column.space;
  if (column.key.empty()) return text;
  constexpr std::array kShapes = {"", "list of ", "each "};
  text += fmt::format("{}{}, {}{}", text.empty() ? "" : "; ", short_name(column.key),
                      kShapes[static_cast<std::size_t>(column.shape)], name_of(column.type));
  return column.spelling.empty() ? text : fmt::format("{} ({})", text, column.spelling);
}

}  // namespace

void describe_table(const Layout& layout, const RowDefaults& defaults, std::size_t comments,
                    TableReport& report) {
  const Header& header = layout.header;
  constexpr std::array kConventions = {"plain header", "Neo4j header", "Neptune header"};
  report.has_edges = header.has_edges;
  report.may_have_id_spaces = header.convention != Header::Convention::kNeptune;
  report.form = fmt::format(
      "{}, {}",
      layout.has_header ? kConventions[static_cast<std::size_t>(header.convention)] : "no header",
      name_of_delimiter(layout.dialect.delimiter));
  if (!layout.header_file.empty()) report.form += ", columns of " + layout.header_file;
  if (header.has_edges && !header.has(Role::kType))
    report.form += ", type " + short_name(defaults.type);
  for (const std::string& label : defaults.labels) {
    if (!header.has_edges) report.form += ", label " + short_name(label);
  }
  if (!header.has_edges && !header.has(Role::kId)) report.form += ", no ids";
  if (layout.title_rows > 0)
    report.form += fmt::format(", title rows left out: {}", layout.title_rows);
  if (comments > 0) report.form += ", comments among the rows: " + support::group_digits(comments);
  for (const Column& column : header.columns) {
    report.columns.push_back({column.heading, describe_column(column, header.has_edges)});
  }
}

}  // namespace pathfinder::loader
