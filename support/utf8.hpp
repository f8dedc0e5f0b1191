#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pathfinder::support {

inline constexpr char32_t kReplacementCharacter = 0xFFFD;
inline constexpr char32_t kLastCodePoint = 0x10FFFF;

constexpr bool is_high_surrogate(char32_t code) noexcept { return code >= 0xD800 && code < 0xDC00; }
constexpr bool is_low_surrogate(char32_t code) noexcept { return code >= 0xDC00 && code < 0xE000; }
constexpr bool is_surrogate(char32_t code) noexcept { return code >= 0xD800 && code < 0xE000; }

constexpr char32_t join_surrogates(char32_t high, char32_t low) noexcept {
  return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

constexpr bool is_continuation_byte(char byte) noexcept {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

/// The offset of the first byte that does not start a well-formed sequence, or `npos`. Overlong
/// forms, surrogates and a sequence cut off by the end are not well-formed.
[[nodiscard]] std::size_t find_invalid_utf8(std::string_view text) noexcept;

[[nodiscard]] inline bool is_utf8(std::string_view text) noexcept {
  return find_invalid_utf8(text) == std::string_view::npos;
}

/// Needs a code point that is no surrogate.
void append_utf8(char32_t code, std::string& out);

/// Decodes the code point at `offset`, which is below the size, and moves past it. A byte that is
/// not UTF-8 gives kReplacementCharacter.
char32_t next_code_point(std::string_view text, std::size_t& offset) noexcept;

[[nodiscard]] std::size_t count_code_points(std::string_view text) noexcept;

/// A place in a text. Both count from 1, and columns count code points.
struct TextPosition {
  std::size_t line = 1;
  std::size_t column = 1;
};

/// Where the byte at `offset` is. A line ends with LF, CRLF or CR.
[[nodiscard]] TextPosition position_in(std::string_view text, std::size_t offset) noexcept;

}  // namespace pathfinder::support
