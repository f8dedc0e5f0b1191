#include "parsing/escapes.hpp"

#include <charconv>
#include <cstdint>

namespace pathfinder::parsing {
namespace {

std::optional<EscapedCodePoint> hexadecimal_escape(std::string_view text) noexcept {
  const std::size_t size = text.starts_with("\\u") ? 6 : text.starts_with("\\U") ? 10 : 0;
  if (size == 0 || text.size() < size) return std::nullopt;
  std::uint32_t code = 0;
  const char* end = text.data() + size;
  if (std::from_chars(text.data() + 2, end, code, 16).ptr != end) return std::nullopt;
  return EscapedCodePoint{code, size};
}

}  // namespace

std::optional<EscapedCodePoint> code_point_escape(std::string_view text) noexcept {
  const auto first = hexadecimal_escape(text);
  if (!first || first->code > support::kLastCodePoint) return std::nullopt;
  if (!support::is_surrogate(first->code)) return first;
  const auto second = hexadecimal_escape(text.substr(first->size));
  if (!second || !support::is_high_surrogate(first->code) ||
      !support::is_low_surrogate(second->code)) {
    return std::nullopt;
  }
  return EscapedCodePoint{support::join_surrogates(first->code, second->code),
                          first->size + second->size};
}

std::optional<EscapedCodePoint> string_escape(std::string_view text) noexcept {
  constexpr std::string_view kLetters = "tbnrf\"'\\";
  constexpr std::string_view kMeanings = "\t\b\n\r\f\"'\\";
  const std::size_t letter = kLetters.find(text[1]);
  if (letter == std::string_view::npos) return code_point_escape(text);
  return EscapedCodePoint{static_cast<char32_t>(kMeanings[letter]), 2};
}

void reject_escape(std::string_view text, const support::SourceText& source) {
  if (const auto escape = hexadecimal_escape(text)) {
    source.fail(text.substr(0, escape->size), "this escape names no Unicode character");
  }
  source.fail(
      text.substr(0, 1), "this backslash starts no escape",
      R"(write \\ for a backslash, also in a regular expression, and \u00E9 for a character)");
}

}  // namespace pathfinder::parsing
