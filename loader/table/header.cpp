#include "loader/table/header.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "loader/table/cypher_values.hpp"
#include "loader/table/heading.hpp"
#include "loader/table/text_cursor.hpp"

namespace pathfinder::loader {
namespace {

using Convention = Header::Convention;
using Role = Column::Role;
using Keyword = std::pair<std::string_view, Role>;

constexpr Keyword kNeo4jKeywords[] = {{"id", Role::kId},         {"start_id", Role::kFrom},
                                      {"end_id", Role::kTo},     {"label", Role::kLabel},
                                      {"+label", Role::kLabel},  {"type", Role::kType},
                                      {"ignore", Role::kIgnored}};
constexpr Keyword kNeptuneKeywords[] = {
    {"~id", Role::kId}, {"~from", Role::kFrom}, {"~to", Role::kTo}, {"~label", Role::kLabel}};
constexpr std::pair<std::string_view, std::string_view> kPlainEnds[] = {
    {"source", "target"}, {"from", "to"}, {"src", "dst"}};

Role role_of(std::string_view word, std::span<const Keyword> keywords) {
  const std::string folded = folded_name(word);
  for (const auto& [keyword, role] : keywords) {
    if (folded == keyword) return role;
  }
  return Role::kProperty;
}

bool has_capitals(std::string_view name) { return std::ranges::any_of(name, absl::ascii_isupper); }

/// As "firstName" and "OrderId" have, where they tell words apart.
bool has_inner_capitals(std::string_view name) {
  return std::ranges::adjacent_find(name, [](char a, char b) {
           return absl::ascii_islower(a) && absl::ascii_isupper(b);
         }) != name.end();
}

class HeaderReader {
 public:
  HeaderReader(std::span<const Cell> cells, const TableOptions& options)
      : cells_(cells), options_(options) {
    for (const Cell& cell : cells_) {
      Heading heading(cell.text);
      // Neo4j allows a type behind an end, and ignores it.
      const Role inner = role_of(Heading(heading.name).type, kNeo4jKeywords);
      if (inner == Role::kFrom || inner == Role::kTo) heading = Heading(heading.name);
      folded_names_.push_back(
          folded_name(DeclaredType::named(heading.type) ? heading.name : heading.whole));
      if (!heading.whole.empty()) header_.width = headings_.size() + 1;
      headings_.push_back(std::move(heading));
    }
  }

  [[nodiscard]] std::optional<Convention> convention() const {
    const bool is_plain = plain_ends() || plain_id();
    for (const Heading& heading : headings_) {
      const Role neptune = role_of(heading.name, kNeptuneKeywords);
      if (neptune != Role::kProperty && neptune != Role::kLabel) return Convention::kNeptune;
      // A plain table may have a column "osm:id" or "rdfs:label".
      const Role role = role_of(heading.type, kNeo4jKeywords);
      if (role == Role::kFrom || role == Role::kTo ||
          (role == Role::kId && (heading.name.empty() || heading.type != "id" || !is_plain)) ||
          (role == Role::kLabel && heading.name.empty())) {
        return Convention::kNeo4j;
      }
    }
    return is_plain ? std::optional(Convention::kPlain) : std::nullopt;
  }

  [[nodiscard]] bool is_clear() const {
    return plain_ends() || find(options_.id_column) ||
           convention().value_or(Convention::kPlain) != Convention::kPlain;
  }

  Header read() && {
    header_.convention = convention().value_or(Convention::kPlain);
    // Neo4j ignores a column with no name, so a cell there would be lost without a word.
    if (header_.convention == Convention::kNeo4j) headings_.resize(header_.width, Heading(""));
    for (const Heading& heading : headings_) header_.columns.push_back({.heading = heading.whole});
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      if (header_.convention == Convention::kNeo4j) read_neo4j(i);
      if (header_.convention == Convention::kNeptune) read_neptune(i);
      if (header_.convention == Convention::kPlain) read_plain(i);
    }
    if (header_.convention == Convention::kPlain) assign_plain_roles();
    header_.has_edges = header_.has(Role::kFrom) || header_.has(Role::kTo);
    if (header_.has_edges) settle_edge_columns();
    if (header_.convention != Convention::kNeo4j) fold_styled_names();
    check_roles();
    return std::move(header_);
  }

 private:
  using Ends = std::pair<std::size_t, std::size_t>;

  [[noreturn]] void refuse(std::size_t index, std::string_view cause) const {
    throw BadRow{cells_[index].at,
                 fmt::format("the column {} {}", in_quotes(headings_[index].whole), cause)};
  }

  /// The column that a flag names, or else the one with the usual name.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view flag,
                                                std::string_view usual = {}) const {
    if (flag.empty()) return usual.empty() ? std::nullopt : find(usual);
    const auto found = std::ranges::find(folded_names_, folded_name(flag));
    if (found == folded_names_.end()) return find({}, usual);
    return found - folded_names_.begin();
  }

  [[nodiscard]] std::optional<std::size_t> plain_id() const {
    return find(options_.id_column, "id");
  }

  [[nodiscard]] std::optional<Ends> plain_ends() const {
    for (const auto& [usual_from, usual_to] : kPlainEnds) {
      const auto from = find(options_.from_column, usual_from);
      const auto to = find(options_.to_column, usual_to);
      if (!from || !to) continue;
      if (from != to) return Ends(*from, *to);
      // Both ends may have one name, as in LDBC's "Person.id|Person.id".
      for (std::size_t i = *from + 1; i < folded_names_.size(); ++i) {
        if (folded_names_[i] == folded_names_[*from]) return Ends(*from, i);
      }
    }
    return {};
  }

  /// Nodes may have columns "from" and "to" too.
  [[nodiscard]] bool flags_ask_for_nodes() const {
    return find(options_.id_column) && !find(options_.from_column) && !find(options_.to_column) &&
           !find(options_.type_column) && options_.type.empty() && options_.has_edge_ids;
  }

  void read_property(std::size_t index, const std::string& type_name) {
    const Heading& heading = headings_[index];
    Column& column = header_.columns[index];
    column.key = heading.whole.empty() ? fmt::format("column{}", index + 1) : heading.name;
    if (column.key.empty()) refuse(index, "needs a name before its colon");
    const auto declared =
        type_name.empty() ? DeclaredType{CellType::kString} : DeclaredType::named(type_name);
    if (!declared) {
      refuse(index,
             "has an unknown type\n  the types are string, char, boolean, byte, short, int, long, "
             "float, double, date,\n  datetime, localdatetime, time, localtime, duration and "
             "point; a colon in a name is written \\:");
    }
    column.type = declared->type;
    // Neo4j widens a single integer to a long.
    const bool widens = header_.convention != Convention::kNeptune && !heading.is_array;
    column.bits = widens && declared->bits != 0 ? 64 : declared->bits;
    if (heading.is_array) column.shape = Column::Shape::kList;
    if (const auto crs = heading.settings.find("crs"); crs != heading.settings.end()) {
      column.crs = crs->second;
    }
    if (const auto name = heading.settings.find("timezone"); name != heading.settings.end()) {
      const std::optional<absl::TimeZone> zone = time_zone_named(name->second);
      if (!zone) refuse(index, "has an unknown time zone; write one like +02:00 or Europe/Paris");
      column.zone = *zone;
    }
  }

  void read_neo4j(std::size_t index) {
    Heading& heading = headings_[index];
    Column& column = header_.columns[index];
    column.role = heading.whole.empty() ? Role::kIgnored : role_of(heading.type, kNeo4jKeywords);
    if (folded_name(heading.type) == "action" || heading.type.starts_with('-')) {
      refuse(index, "changes or deletes data, but a load only adds; use 'pathfinder update'");
    }
    if (column.role == Role::kProperty) return read_property(index, heading.type);
    column.space = heading.group;
    if (column.role != Role::kId) return;
    if (!heading.name.empty()) read_property(index, heading.settings["id-type"]);
    if (!heading.settings["label"].empty()) header_.labels.push_back(heading.settings["label"]);
  }

  void read_neptune(std::size_t index) {
    const Heading& heading = headings_[index];
    Column& column = header_.columns[index];
    column.role = role_of(heading.name, kNeptuneKeywords);
    if (column.role != Role::kProperty) return;
    if (heading.name.starts_with('~')) refuse(index, "is none of ~id, ~label, ~from and ~to");
    read_property(index, heading.type);
    if (column.type == CellType::kDate || column.type == CellType::kZonedDateTime) {
      column.type = CellType::kDateOrDateTime;
    }
    const std::string cardinality = folded_name(heading.group);
    if (!cardinality.empty() && cardinality != "single" && cardinality != "set") {
      refuse(index, "has an unknown cardinality; write (single) or (set)");
    }
    if (heading.is_array && cardinality == "single") {
      refuse(index, "is both single and an array; leave out (single) or []");
    }
    if (heading.is_array) column.shape = Column::Shape::kSet;
  }

  void read_plain(std::size_t index) {
    const Heading& heading = headings_[index];
    Column& column = header_.columns[index];
    if (DeclaredType::named(heading.type)) return read_property(index, heading.type);
    column.key = heading.whole.empty() ? fmt::format("column{}", index + 1) : heading.whole;
    const auto names_it = [&](const std::string& name) { return is_named(column, name); };
    if (std::ranges::none_of(options_.text_columns, names_it)) column.type = CellType::kInferred;
  }

  void assign_plain_roles() {
    const auto assign = [this](std::optional<std::size_t> index, Role role) {
      if (!index || header_.columns[*index].role != Role::kProperty) return;
      Column& column = header_.columns[*index];
      column = role == Role::kId ? column : Column{.heading = column.heading};
      column.role = role;
    };
    std::optional<Ends> ends = plain_ends();
    header_.has_unused_ends = ends && flags_ask_for_nodes();
    if (header_.has_unused_ends) ends.reset();
    if (!ends && !plain_id()) ends.emplace(0, 1);
    if (ends && ends->second >= header_.width) refuse(0, "needs a second one for an edge");
    if (ends) {
      assign(ends->first, Role::kFrom);
      assign(ends->second, Role::kTo);
      assign(find(options_.type_column, options_.type.empty() ? "type" : ""), Role::kType);
    } else {
      assign(find(options_.label_column), Role::kLabel);
    }
    assign(plain_id(), Role::kId);
  }

  void settle_edge_columns() {
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      Column& column = header_.columns[i];
      if (column.role == Role::kId && !options_.has_edge_ids) {
        column.role = Role::kProperty;
        if (column.key.empty()) column.key = "id";
      }
      if (header_.convention != Convention::kNeptune) continue;
      if (column.role == Role::kLabel) column.role = Role::kType;
      if (headings_[i].is_array || folded_name(headings_[i].group) == "set") {
        refuse(i, "has several values, which Neptune's edges cannot; leave out [] and (set)");
      }
    }
  }

  /// Capitals in "Source" or "~ID" show that the others are a style too, and not a part of names.
  /// A heading of several words is a name only once they are joined.
  void fold_styled_names() {
    const bool is_styled = std::ranges::any_of(header_.columns, [this](const Column& column) {
      return column.role == (header_.has_edges ? Role::kFrom : Role::kId) &&
             has_capitals(column.heading) && !has_inner_capitals(column.heading);
    });
    for (Column& column : header_.columns) {
      const bool has_words = column.key.find_first_of(" \n") != std::string::npos;
      if (has_words || (is_styled && !has_inner_capitals(column.key)))
        column.key = folded_name(column.key);
    }
  }

  void check_roles() const {
    std::set<std::string_view> keys;
    std::set<Role> roles;
    for (std::size_t i = 0; i < headings_.size(); ++i) {
      const Column& column = header_.columns[i];
      const Role role = column.role;
      // Neo4j joins several columns into one id, and takes labels from several.
      const bool may_repeat = role == Role::kProperty ||
                              (header_.convention == Convention::kNeo4j && role != Role::kType);
      if ((!column.key.empty() && !keys.insert(column.key).second) ||
          (!may_repeat && !roles.insert(role).second)) {
        refuse(i, "is there twice; rename or remove one");
      }
      if (role == Role::kFrom && !header_.has(Role::kTo)) {
        refuse(i, "starts edges, but no column ends them; add :END_ID or ~to");
      }
      if (role == Role::kTo && !header_.has(Role::kFrom)) {
        refuse(i, "ends edges, but no column starts them; add :START_ID or ~from");
      }
      if (role == (header_.has_edges ? Role::kLabel : Role::kType)) {
        refuse(i, header_.has_edges ? "is for nodes; edges have a :TYPE"
                                    : "is for edges; nodes have a :LABEL");
      }
    }
  }

  std::span<const Cell> cells_;
  const TableOptions& options_;
  std::vector<Heading> headings_;
  std::vector<std::string> folded_names_;
  Header header_;
};

}  // namespace

bool Header::has(Role role) const noexcept {
  return std::ranges::find(columns, role, &Column::role) != columns.end();
}

bool is_header(std::span<const Cell> cells, const TableOptions& options) {
  return HeaderReader(cells, options).convention().has_value();
}

bool is_clear_header(std::span<const Cell> cells, const TableOptions& options) {
  return HeaderReader(cells, options).is_clear();
}

Header read_header(std::span<const Cell> cells, const TableOptions& options) {
  return HeaderReader(cells, options).read();
}

bool is_named(const Column& column, std::string_view name) {
  const std::string folded = folded_name(name);
  return folded == folded_name(column.heading) || folded == folded_name(column.key) ||
         folded == folded_name(Heading(column.heading).name);
}

}  // namespace pathfinder::loader
