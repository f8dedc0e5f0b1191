#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "loader/table/options.hpp"

namespace pathfinder::loader {

/// A number as a program, a spreadsheet or a person writes it. It views the text that it came from.
struct Numeral {
  /// Each can hold the values of those before it.
  enum class Form : std::uint8_t { kInteger, kDecimal, kDouble };

  /// Of "." and ",", the one that is not `mark` may stand between thousands, as may a space or an
  /// apostrophe.
  [[nodiscard]] static std::optional<Numeral> read(std::string_view text,
                                                   DecimalMark mark) noexcept;

  [[nodiscard]] Form form() const noexcept {
    if (!exponent.empty() || !word.empty()) return Form::kDouble;
    return fraction.empty() ? Form::kInteger : Form::kDecimal;
  }

  /// Whether it has leading zeros, as codes do.
  [[nodiscard]] bool is_padded() const noexcept { return whole.size() > 1 && whole.front() == '0'; }

  /// As XML Schema spells it, with all the digits of its fraction.
  void append_lexical(std::string& out) const;

  bool is_negative = false;
  bool has_plus = false;
  char separator = '\0';   ///< the first byte of what stands between thousands, if anything does
  std::string_view whole;  ///< with those separators
  std::string_view fraction;
  std::string_view exponent;  ///< with its "e"
  std::string_view word;      ///< "NaN" or "INF", in place of digits
};

}  // namespace pathfinder::loader
