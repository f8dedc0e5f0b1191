#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pathfinder::loader {

enum class DecimalMark : std::uint8_t { kPoint, kComma };
enum class DateOrder : std::uint8_t { kDayFirst, kMonthFirst, kYearFirst };

/// How to read the tables of a load (docs/tables.md). What is left empty is told from the table.
struct TableOptions {
  std::string base;  ///< of names, nodes and edges

  // These name columns, whatever their letter case, in the tables that have them.
  std::string id_column;
  std::string from_column;
  std::string to_column;
  std::string label_column;
  std::string type_column;
  std::vector<std::string> text_columns;  ///< no type is inferred for them

  std::string label;
  std::string type;
  std::string columns;       ///< the header of the tables that have none, with commas
  bool has_edge_ids = true;  ///< if not, the id of an edge is only a property

  std::string encoding;  ///< as iconv names it; for the tables that show no other
  std::optional<char> delimiter;
  char array_delimiter = ';';
  bool has_quotes = true;
  bool has_comments = true;
  /// At the start of each table. Even 0 says that no title is left, and no header under `columns`.
  std::optional<std::uint64_t> skipped_lines;
  std::optional<DecimalMark> decimal_mark;
  std::optional<DateOrder> date_order;
  std::vector<std::string> nulls;  ///< values that count as an empty cell
};

/// How a table was read, in words for its user.
struct TableReport {
  struct Column {
    std::string name;
    std::string reading;
  };

  std::string name;
  bool has_edges = false;
  bool may_have_id_spaces = true;
  std::uint64_t rows = 0;
  std::string form;  ///< its convention, its delimiter, and any label or type of all its rows
  std::vector<Column> columns;
};

}  // namespace pathfinder::loader
