#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "loader/table/column.hpp"
#include "loader/table/row_scanner.hpp"

namespace pathfinder::loader {

/// "true" or "false", in any letter case.
[[nodiscard]] std::optional<bool> read_boolean(std::string_view text) noexcept;

/// What the summary calls the type.
[[nodiscard]] std::string_view name_of(CellType type) noexcept;

/// Calls `use` with each item of an array, where `\` keeps a delimiter if `has_escapes`.
template <typename Use>
void for_each_item(std::string_view text, char delimiter, bool has_escapes, const Use& use) {
  std::string item;
  for (std::size_t i = 0; i <= text.size(); ++i) {
    if (i == text.size() || text[i] == delimiter) {
      use(std::string_view(item));
      item.clear();
      continue;
    }
    if (has_escapes && text[i] == '\\' && i + 1 < text.size() && text[i + 1] == delimiter) ++i;
    item += text[i];
  }
}

// These need a column that is settled, and throw BadRow if the cell does not fit it.

/// Appends the text (rdf_store/term.hpp) of the literal for one value.
void append_literal(const Column& column, Cell cell, std::string& out);

/// The same for a cell that holds the items of a list.
void append_list_literal(const Column& column, Cell cell, char delimiter, std::string& out);

}  // namespace pathfinder::loader
