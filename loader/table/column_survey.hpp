#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "loader/table/column.hpp"
#include "loader/table/row_scanner.hpp"

namespace pathfinder::loader {

/// The indexes and the bits of a ColumnSurvey.
namespace survey {

inline constexpr std::array kMarks = {DecimalMark::kPoint, DecimalMark::kComma};
inline constexpr std::array kOrders = {DateOrder::kDayFirst, DateOrder::kMonthFirst,
                                       DateOrder::kYearFirst};

// What some cell has, when it is read as a number.
inline constexpr unsigned kDigits = 1;
inline constexpr unsigned kFraction = 2;
inline constexpr unsigned kExponent = 4;  // or it is NaN or infinite
inline constexpr unsigned kOtherMark = 8;
inline constexpr unsigned kSpaces = 16;
inline constexpr unsigned kPlus = 32;
inline constexpr unsigned kMinus = 64;

// What some cell has, when it is read as a date.
inline constexpr unsigned kTime = 1;
inline constexpr unsigned kNeedsOrder = 2;
inline constexpr unsigned kDots = 4;
inline constexpr unsigned kShortYear = 8;
inline constexpr unsigned kOpenDots = 16;  // dots, in a date that needs an order

template <typename Enum>
constexpr std::size_t index_of(Enum value) noexcept {
  return static_cast<std::size_t>(value);
}

}  // namespace survey

/// What the cells of a column could be read as. The order in which they are added does not matter.
struct ColumnSurvey {
  /// Needs a cell that is not empty. In a column whose type is declared, "007" is a number.
  void add(std::string_view text, bool is_declared) noexcept;
  void merge(const ColumnSurvey& other) noexcept;

  std::uint64_t cells = 0;
  std::uint64_t booleans = 0;
  std::uint64_t codes = 0;                 ///< numerals that would lose a zero
  std::uint64_t amounts = 0;               ///< numerals with a unit
  std::uint64_t serials = 0;               ///< numerals that a spreadsheet could mean as a day
  std::uint64_t two_way_numbers = 0;       ///< with another value under each mark, as "1.234"
  std::uint64_t times = 0;                 ///< of day
  std::uint64_t clock_likes = 0;           ///< as "25:10", "3:1" and "9:30:15"
  std::uint64_t clock_widths = 0;          ///< a bit for each way in which those align their digits
  std::array<std::uint64_t, 2> numbers{};  ///< by DecimalMark
  std::array<std::uint64_t, 3> moments{};  ///< by DateOrder
  std::array<unsigned, 2> number_traits{};
  unsigned moment_traits = 0;
};

/// Whether `column` cannot be read before all its cells have been seen.
[[nodiscard]] bool needs_survey(const Column& column) noexcept;

/// Adds each cell that needs it to the survey of its column.
void survey_row(std::span<const Cell> cells, std::span<const Column> columns, char array_delimiter,
                std::span<ColumnSurvey> surveys);

}  // namespace pathfinder::loader
