#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "loader/table/column.hpp"
#include "loader/table/options.hpp"
#include "loader/table/row_scanner.hpp"

namespace pathfinder::loader {

/// What the header of a table says.
struct Header {
  enum class Convention : std::uint8_t { kPlain, kNeo4j, kNeptune };

  [[nodiscard]] bool has(Column::Role role) const noexcept;

  Convention convention = Convention::kPlain;
  bool has_edges = false;
  std::vector<Column> columns;
  std::size_t width = 0;  ///< without the unnamed columns at the end, which a row may leave out
  bool has_unused_ends = false;     ///< it would be of edges but for --id-column
  std::vector<std::string> labels;  ///< of every node, by Neo4j's `:ID{label:...}`
};

/// Whether the cells name the ids of nodes or the ends of edges, by a convention or by `options`.
[[nodiscard]] bool is_header(std::span<const Cell> cells, const TableOptions& options);

/// Whether they are a header by more than a cell "id", which data may hold by chance.
[[nodiscard]] bool is_clear_header(std::span<const Cell> cells, const TableOptions& options);

/// If the cells are no header by `is_header`, the first two are the ends of edges. Throws BadRow.
[[nodiscard]] Header read_header(std::span<const Cell> cells, const TableOptions& options);

/// Whether `name`, from a flag, means this column.
[[nodiscard]] bool is_named(const Column& column, std::string_view name);

}  // namespace pathfinder::loader
