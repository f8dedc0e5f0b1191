#include "loader/read/tokens.hpp"

#include <charconv>
#include <cstdint>

#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

/// NUL past the end, which is part of no token.
constexpr char at(std::string_view text, std::size_t i) { return i < text.size() ? text[i] : '\0'; }

constexpr bool is_label_byte(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || c == '-' || (c & 0x80) != 0;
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

std::optional<CodeEscape> single_escape(std::string_view text) {
  const std::size_t size = text.starts_with("\\u") ? 6 : text.starts_with("\\U") ? 10 : 0;
  if (size == 0 || text.size() < size) return {};
  std::uint32_t code = 0;
  const char* const end = text.data() + size;
  if (std::from_chars(text.data() + 2, end, code, 16).ptr != end) return {};
  return CodeEscape{code, size};
}

}  // namespace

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

std::size_t number_size(std::string_view text) noexcept {
  const std::size_t start = skip_sign(text, 0);
  std::size_t i = skip_digits(text, start);
  if (at(text, i) == '.') {
    const bool exponent_follows = i > start && skip_exponent(text, i + 1) > i + 1;
    if (is_digit(at(text, i + 1)) || exponent_follows) i = skip_digits(text, i + 1);
  }
  return i == start ? 0 : skip_exponent(text, i);
}

std::size_t label_size(std::string_view text) noexcept {
  std::size_t size = 0;
  for (std::size_t i = 0; is_label_byte(at(text, i)) || at(text, i) == '.'; ++i) {
    if (text[i] != '.') size = i + 1;
  }
  return size;
}

std::size_t name_size(std::string_view text) noexcept {
  std::size_t size = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\\' && at(text, i + 1) > ' ') {
      size = ++i + 1;
    } else if (is_label_byte(c) || c == ':' || c == '%') {
      size = i + 1;
    } else if (c != '.' || i == 0) {
      break;
    }
  }
  return size;
}

std::size_t short_string_size(std::string_view text) noexcept {
  std::size_t i = 1;
  for (bool escaped = false; i < text.size() && !is_line_end(text[i]); ++i) {
    if (text[i] == text.front() && !escaped) return i + 1;
    escaped = text[i] == '\\' && !escaped;
  }
  return 0;
}

std::optional<CodeEscape> code_escape(std::string_view text) noexcept {
  const auto first = single_escape(text);
  if (!first || !support::is_high_surrogate(first->code)) return first;
  const auto second = single_escape(text.substr(first->size));
  if (!second || !support::is_low_surrogate(second->code)) return first;
  return CodeEscape{support::join_surrogates(first->code, second->code),
                    first->size + second->size};
}

}  // namespace pathfinder::loader
