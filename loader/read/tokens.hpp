#pragma once

#include <cstddef>
#include <string_view>

// Where the tokens of the Turtle family end. Each function looks at the start of its text, and
// gives 0 if there is no such token.

namespace pathfinder::loader {

constexpr bool is_digit(char c) noexcept { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) noexcept { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool is_line_end(char c) noexcept { return c == '\n' || c == '\r'; }

/// Whether `text` is all of `word`, in any letter case.
[[nodiscard]] bool is_word(std::string_view text, const char* word) noexcept;

/// Without the `@`.
[[nodiscard]] std::size_t language_tag_size(std::string_view text) noexcept;
/// A language tag, with `--ltr` or `--rtl` if that follows.
[[nodiscard]] std::size_t language_size(std::string_view text) noexcept;

[[nodiscard]] std::size_t number_size(std::string_view text) noexcept;
/// The datatype IRI of a whole token of `number_size`.
[[nodiscard]] std::string_view datatype_of_number(std::string_view number) noexcept;

/// Whether a label, or a name of XML, may have this character past ASCII in that place.
[[nodiscard]] bool is_wide_name_character(char32_t code, bool first) noexcept;

/// What follows `_:`.
[[nodiscard]] std::size_t label_size(std::string_view text) noexcept;
/// A keyword, or what comes before the colon of a prefixed name.
[[nodiscard]] std::size_t word_size(std::string_view text) noexcept;
/// What follows that colon.
[[nodiscard]] std::size_t local_name_size(std::string_view text) noexcept;

/// From a quote to its partner; 0 if it has none on the line.
[[nodiscard]] std::size_t short_string_size(std::string_view text) noexcept;

}  // namespace pathfinder::loader
