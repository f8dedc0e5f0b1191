#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "query/functions/xsd/number.hpp"

namespace pathfinder::query::functions::xsd {

/// A value of xsd:duration or of one of its two subtypes. Its parts never have opposite signs.
struct Duration {
  enum class Type : std::uint8_t { kDuration, kYearMonth, kDayTime };

  Type type = Type::kDuration;
  Decimal months;  ///< whole
  Decimal seconds;

  /// Reads the lexical space of `type`.
  static std::optional<Duration> parse(Type type, std::string_view text);
  [[nodiscard]] std::string canonical() const;

  /// Drops the part that `target` lacks.
  [[nodiscard]] Duration cast(Type target) const;

  Duration operator-() const { return {type, -months, -seconds}; }
};

/// Empty if the months and the seconds of the sum have opposite signs.
std::optional<Duration> add(const Duration& a, const Duration& b);

/// Months are rounded to whole ones. Empty if `factor` is infinite or NaN.
std::optional<Duration> multiply(const Duration& duration, const Number& factor);
/// Likewise. Empty if `divisor` is zero or NaN.
std::optional<Duration> divide(const Duration& duration, const Number& divisor);
/// A decimal. Empty if `b` is zero, or if the length of a month would decide.
std::optional<Number> divide(const Duration& a, const Duration& b);

}  // namespace pathfinder::query::functions::xsd
