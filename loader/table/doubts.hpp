#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "loader/table/column.hpp"

// Cells that load, but perhaps not as their author meant them.

namespace pathfinder::loader {

/// Whether it is a number with a currency before it, or a short unit behind it.
[[nodiscard]] bool is_decorated_number(std::string_view text) noexcept;

/// Whether a column with this key is likely to hold dates.
[[nodiscard]] bool names_a_date(std::string_view key);

/// False if `doubt_about` has nothing to say of any cell. Needs a settled column.
[[nodiscard]] bool may_have_doubts(const Column& column) noexcept;

/// A warning, with its cure. Needs a column that may have doubts, and a cell that is not empty.
[[nodiscard]] std::optional<std::string> doubt_about(const Column& column, std::string_view text);

/// The warning for a cell whose node or edge is in the store with another value.
[[nodiscard]] std::string doubt_about_second_value(const Column& column, bool is_edge);

}  // namespace pathfinder::loader
