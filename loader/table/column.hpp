#pragma once

#include <absl/time/time.h>

#include <cstdint>
#include <optional>
#include <string>

#include "loader/table/options.hpp"

namespace pathfinder::loader {

enum class CellType : std::uint8_t {
  kInferred,  ///< until its cells have been seen
  kString,
  kChar,
  kBoolean,
  kInteger,
  kDecimal,
  kDouble,
  kDateOrDateTime,  ///< until its cells have been seen
  kDate,
  kDateTime,  ///< with an offset where a cell has one
  kLocalDateTime,
  kZonedDateTime,
  kLocalTime,
  kZonedTime,
  kDuration,
  kPoint
};

constexpr bool is_number(CellType type) noexcept {
  return type == CellType::kInteger || type == CellType::kDecimal || type == CellType::kDouble;
}

constexpr bool is_moment(CellType type) noexcept {
  return type >= CellType::kDateOrDateTime && type <= CellType::kZonedDateTime;
}

/// What a column of a table means, and how its cells are read.
struct Column {
  enum class Role : std::uint8_t { kProperty, kIgnored, kId, kFrom, kTo, kLabel, kType };
  /// A cell holds one value, the items of one list, or several values.
  enum class Shape : std::uint8_t { kOne, kList, kSet };

  std::string heading;  ///< as it is written
  Role role = Role::kProperty;
  std::string key;    ///< of its property; empty if it makes none
  std::string space;  ///< of its ids

  CellType type = CellType::kString;
  Shape shape = Shape::kOne;
  int bits = 0;         ///< that an integer must fit; 0 for any size
  absl::TimeZone zone;  ///< of a time that names none
  std::string crs;      ///< of a point that names none

  // What its cells have shown.
  DecimalMark mark = DecimalMark::kPoint;
  DateOrder order = DateOrder::kDayFirst;
  bool is_ambiguous = false;  ///< another mark or order would give other values
  std::string spelling;       ///< for the summary, as in "day first"
  /// The type that most of its cells have, if it is a string only because of the others.
  std::optional<CellType> usual_type;
  bool may_be_days = false;  ///< its numbers, as a spreadsheet counts them
};

}  // namespace pathfinder::loader
