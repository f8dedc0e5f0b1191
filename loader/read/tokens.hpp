#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

// Where the tokens of the Turtle family end. Each function looks at the start of its text.

namespace pathfinder::loader {

constexpr bool is_digit(char c) noexcept { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) noexcept { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool is_line_end(char c) noexcept { return c == '\n' || c == '\r'; }

/// These give 0 if the text starts with no such token.
[[nodiscard]] std::size_t language_tag_size(std::string_view text) noexcept;
[[nodiscard]] std::size_t number_size(std::string_view text) noexcept;

/// The label behind `_:`, and a prefixed name or a keyword. Any character past ASCII counts as a
/// letter here; Serd knows which are.
[[nodiscard]] std::size_t label_size(std::string_view text) noexcept;
[[nodiscard]] std::size_t name_size(std::string_view text) noexcept;

/// From a quote to its partner; 0 if it has none on the line.
[[nodiscard]] std::size_t short_string_size(std::string_view text) noexcept;

struct CodeEscape {
  char32_t code;
  std::size_t size;
};

/// Reads `\uXXXX` or `\UXXXXXXXX`. An escaped surrogate pair is one escape.
[[nodiscard]] std::optional<CodeEscape> code_escape(std::string_view text) noexcept;

}  // namespace pathfinder::loader
