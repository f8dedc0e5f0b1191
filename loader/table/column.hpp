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
  kTime,  ///< with an offset where a cell has one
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
  /// What its cells may mean instead of what they are read as.
  enum class Doubt : std::uint8_t {
    kNone,
    kDays,       ///< its numbers count days, as in a spreadsheet
    kPairs,      ///< "22,80" is two numbers
    kYearFirst,  ///< "25.01.31" lies in 2025
    kClock       ///< "3:10" is less than "25:10"
  };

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
  bool has_stray_mark = false;  ///< some number has another mark than the options give
  Doubt doubt = Doubt::kNone;
};

}  // namespace pathfinder::loader
