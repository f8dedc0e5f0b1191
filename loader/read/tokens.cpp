#include "loader/read/tokens.hpp"

#include <absl/strings/match.h>

#include "loader/read/byte_search.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/name_characters.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

/// NUL past the end, which is part of no token.
constexpr char at(std::string_view text, std::size_t i) { return i < text.size() ? text[i] : '\0'; }

constexpr bool is_hex_digit(char c) {
  return is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f');
}

/// The offset behind the character at `i` if a label may have it there, and else `i`.
inline std::size_t skip_name_character(std::string_view text, std::size_t i) {
  const char c = at(text, i);
  if (is_letter(c) || is_digit(c) || c == '_' || (c == '-' && i > 0)) return i + 1;
  if ((c & 0x80) == 0) return i;
  std::size_t next = i;
  return is_wide_name_character(support::next_code_point(text, next), i == 0) ? next : i;
}

/// The same for what only a local name may have.
std::size_t skip_local_extra(std::string_view text, std::size_t i) {
  constexpr std::string_view kEscapable = "_~.-!$&'()*+,;=/?#@%";
  const char c = at(text, i);
  if (c == ':') return i + 1;
  if (c == '%' && is_hex_digit(at(text, i + 1)) && is_hex_digit(at(text, i + 2))) return i + 3;
  return c == '\\' && kEscapable.find(at(text, i + 1)) != std::string_view::npos ? i + 2 : i;
}

/// The size of a run of what `skip` steps over, which may have dots inside it.
template <typename Skip>
std::size_t dotted_size(std::string_view text, Skip skip) {
  std::size_t size = 0;
  for (std::size_t i = 0;;) {
    if (const std::size_t next = skip(text, i); next > i) {
      size = i = next;
    } else if (i > 0 && at(text, i) == '.') {
      ++i;
    } else {
      return size;
    }
  }
}

std::size_t skip_digits(std::string_view text, std::size_t i) {
  while (is_digit(at(text, i))) ++i;
  return i;
}

std::size_t skip_sign(std::string_view text, std::size_t i) {
  return at(text, i) == '+' || at(text, i) == '-' ? i + 1 : i;
}

std::size_t skip_exponent(std::string_view text, std::size_t i) {
  if (at(text, i) != 'e' && at(text, i) != 'E') return i;
  const std::size_t digits = skip_sign(text, i + 1);
  return is_digit(at(text, digits)) ? skip_digits(text, digits) : i;
}

}  // namespace

bool is_word(std::string_view text, const char* word) noexcept {
  return absl::EqualsIgnoreCase({text.data(), text.size()}, word);
}

std::size_t language_tag_size(std::string_view text) noexcept {
  std::size_t i = 0;
  while (is_letter(at(text, i))) ++i;
  const auto in_subtag = [text](std::size_t j) {
    return is_letter(at(text, j)) || is_digit(at(text, j));
  };
  while (i > 0 && at(text, i) == '-' && in_subtag(i + 1)) {
    for (++i; in_subtag(i);) ++i;
  }
  return i;
}

std::size_t language_size(std::string_view text) noexcept {
  const std::size_t size = language_tag_size(text);
  const std::string_view direction = text.substr(size, std::string_view("--ltr").size());
  const bool directed = size > 0 && (direction == "--ltr" || direction == "--rtl") &&
                        !is_letter(at(text, size + direction.size()));
  return directed ? size + direction.size() : size;
}

std::size_t number_size(std::string_view text) noexcept {
  const std::size_t start = skip_sign(text, 0);
  std::size_t i = skip_digits(text, start);
  if (at(text, i) == '.') {
    const bool exponent_follows = i > start && skip_exponent(text, i + 1) > i + 1;
    if (is_digit(at(text, i + 1)) || exponent_follows) i = skip_digits(text, i + 1);
  }
  return i == start ? 0 : skip_exponent(text, i);
}

std::string_view datatype_of_number(std::string_view number) noexcept {
  namespace vocabulary = rdf_store::vocabulary;
  const std::size_t rest = skip_digits(number, skip_sign(number, 0));
  if (rest == number.size()) return vocabulary::kXsdInteger;
  const bool is_decimal = number[rest] == '.' && skip_digits(number, rest + 1) == number.size();
  return is_decimal ? vocabulary::kXsdDecimal : vocabulary::kXsdDouble;
}

bool is_wide_name_character(char32_t code, bool first) noexcept {
  return first ? support::names::is_letter(code) : support::names::continues_label(code);
}

std::size_t label_size(std::string_view text) noexcept {
  return dotted_size(text, [](auto name, auto i) { return skip_name_character(name, i); });
}

std::size_t word_size(std::string_view text) noexcept {
  return is_digit(at(text, 0)) || at(text, 0) == '_' ? 0 : label_size(text);
}

std::size_t local_name_size(std::string_view text) noexcept {
  return dotted_size(text, [](std::string_view name, std::size_t i) {
    const std::size_t next = skip_name_character(name, i);
    return next > i ? next : skip_local_extra(name, i);
  });
}

std::size_t short_string_size(std::string_view text) noexcept {
  const auto stops = [quote = static_cast<signed char>(text.front())](auto c) {
    return (c == quote) | (c == '\\') | (c == '\n') | (c == '\r');
  };
  std::size_t i = find_stop(text, 1, stops);
  while (at(text, i) == '\\' && i + 1 < text.size() && !is_line_end(text[i + 1])) {
    i = find_stop(text, i + 2, stops);
  }
  return at(text, i) == text.front() ? i + 1 : 0;
}

}  // namespace pathfinder::loader
