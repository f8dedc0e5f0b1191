#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "loader/table/column.hpp"

namespace pathfinder::loader {

/// A map as Cypher writes it, such as `{crs: 'WGS-84'}`, with its keys in lower case.
using CypherMap = std::map<std::string, std::string, std::less<>>;

/// Empty unless `text` is a map whose values have no commas.
[[nodiscard]] std::optional<CypherMap> read_cypher_map(std::string_view text);

/// A cell of a header, taken apart as `name:type(group)[]{settings}`. A colon in a name is `\:`.
struct Heading {
  explicit Heading(std::string_view text);

  std::string whole;
  std::string name;
  std::string type;   ///< as it is written; empty if there is none
  std::string group;  ///< Neo4j's id space, or Neptune's cardinality
  bool is_array = false;
  CypherMap settings;
};

/// A type that Neo4j or Neptune lets a heading name.
struct DeclaredType {
  /// Whatever its letter case.
  [[nodiscard]] static std::optional<DeclaredType> named(std::string_view name) noexcept;

  CellType type;
  int bits = 0;
};

/// What all ways to write a column's name have in common: "Unit Price" gives "unit_price".
[[nodiscard]] std::string folded_name(std::string_view name);

}  // namespace pathfinder::loader
