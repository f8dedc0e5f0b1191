#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "loader/table/column.hpp"
#include "loader/table/numeral.hpp"

namespace pathfinder::loader {

/// What the cells of a column could be read as. The order in which they are added does not matter.
struct ColumnSurvey {
  /// Needs a cell that is not empty. In a column whose type is declared, "007" is a number.
  void add(std::string_view text, bool is_declared) noexcept;
  void merge(const ColumnSurvey& other) noexcept;

  std::uint64_t cells = 0;
  std::uint64_t booleans = 0;
  std::uint64_t codes = 0;                 ///< numerals that would lose a zero or a plus sign
  std::uint64_t amounts = 0;               ///< numerals with a currency or a percent sign
  std::array<std::uint64_t, 2> numbers{};  ///< by DecimalMark
  std::array<std::uint64_t, 3> moments{};  ///< by DateOrder
  std::array<unsigned, 2> number_traits{};
  unsigned moment_traits = 0;
};

/// Whether `column` cannot be read before all its cells have been seen.
[[nodiscard]] bool needs_survey(const Column& column) noexcept;

/// Settles the types and the spellings of a table's columns, each by the survey beside it. Where
/// that leaves a choice, the options decide, or else the other columns.
void settle_columns(std::span<Column> columns, std::span<const ColumnSurvey> surveys,
                    char delimiter, const TableOptions& options);

}  // namespace pathfinder::loader
