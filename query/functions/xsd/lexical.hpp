#pragma once

#include <cstddef>
#include <string_view>

/// Steps for reading lexical forms. Each `take` removes what it reads from the front of `text`.
namespace pathfinder::query::functions::xsd {

constexpr bool is_digit(char c) noexcept { return c >= '0' && c <= '9'; }
constexpr bool is_space(char c) noexcept { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }

constexpr bool take(std::string_view& text, char c) noexcept {
  if (!text.starts_with(c)) return false;
  text.remove_prefix(1);
  return true;
}

/// Takes an optional sign, and tells whether it is a minus.
constexpr bool take_sign(std::string_view& text) noexcept {
  return !take(text, '+') && take(text, '-');
}

/// Empty if no digit comes next.
constexpr std::string_view take_digits(std::string_view& text) noexcept {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

/// Takes "1", "1.", "1.5" or ".5". Empty if none of those comes next.
constexpr std::string_view take_numeral(std::string_view& text) noexcept {
  const std::string_view start = text;
  std::size_t digits = take_digits(text).size();
  if (take(text, '.')) digits += take_digits(text).size();
  if (digits == 0) text = start;
  return start.substr(0, start.size() - text.size());
}

}  // namespace pathfinder::query::functions::xsd
