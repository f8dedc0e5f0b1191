#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "sparql/functions/xsd/decimal.hpp"

namespace pathfinder::sparql::functions::xsd {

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

}  // namespace pathfinder::sparql::functions::xsd
