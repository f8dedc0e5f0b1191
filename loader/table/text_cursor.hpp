#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "loader/read/tokens.hpp"
#include "support/spelling.hpp"

namespace pathfinder::loader {

/// Needs digits only, and few enough for an int.
constexpr int value_of_digits(std::string_view digits) noexcept {
  int value = 0;
  for (const char digit : digits) value = value * 10 + (digit - '0');
  return value;
}

inline bool starts_ignoring_case(std::string_view text, std::string_view start) noexcept {
  return support::same_ignoring_case(text.substr(0, start.size()), start);
}

/// Removes `part` from the start of `text`, or else from its end, and says whether it was there.
constexpr bool remove_from_an_end(std::string_view& text, std::string_view part) noexcept {
  if (text.starts_with(part)) {
    text.remove_prefix(part.size());
    return true;
  }
  if (!text.ends_with(part)) return false;
  text.remove_suffix(part.size());
  return true;
}

inline constexpr std::string_view kNoBreakSpace = "\u00A0";

/// Without the white space around it, no-break spaces included.
constexpr std::string_view stripped(std::string_view text) noexcept {
  const auto is_space = [](char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); };
  do {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  } while (remove_from_an_end(text, kNoBreakSpace));
  return text;
}

/// Takes a short text apart from its start. A `take` that finds nothing moves nothing.
class TextCursor {
 public:
  explicit constexpr TextCursor(std::string_view text) noexcept : rest_(text) {}

  [[nodiscard]] constexpr bool at_end() const noexcept { return rest_.empty(); }
  [[nodiscard]] constexpr std::string_view rest() const noexcept { return rest_; }
  /// 0 at the end.
  [[nodiscard]] constexpr char peek() const noexcept { return at_end() ? '\0' : rest_.front(); }

  constexpr bool take(char byte) noexcept {
    if (at_end() || rest_.front() != byte) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// Whatever the case of its ASCII letters.
  bool take(std::string_view word) noexcept {
    if (at_end() || (rest_.front() | ' ') != (word.front() | ' ')) return false;
    if (!starts_ignoring_case(rest_, word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  template <typename Test>
  constexpr std::string_view take_while(const Test& test) noexcept {
    std::size_t size = 0;
    while (size < rest_.size() && test(rest_[size])) ++size;
    const std::string_view taken(rest_.data(), size);
    rest_.remove_prefix(size);
    return taken;
  }

  constexpr std::string_view take_digits() noexcept {
    return take_while([](char byte) { return is_digit(byte); });
  }

  /// A number of `least` to `most` digits.
  constexpr std::optional<int> take_number(std::size_t least, std::size_t most) noexcept {
    std::size_t size = 0;
    while (size < most && size < rest_.size() && is_digit(rest_[size])) ++size;
    if (size < least) return {};
    const int value = value_of_digits({rest_.data(), size});
    rest_.remove_prefix(size);
    return value;
  }

 private:
  std::string_view rest_;
};

}  // namespace pathfinder::loader
