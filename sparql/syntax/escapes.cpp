#include "sparql/syntax/escapes.hpp"

#include <charconv>
#include <cstdint>

#include "rdf_store/iri_text.hpp"
#include "support/iri.hpp"
#include "support/utf8.hpp"

namespace pathfinder::sparql::syntax {
namespace {

std::optional<EscapedCodePoint> hexadecimal_escape(std::string_view text) noexcept {
  const std::size_t size = text.starts_with("\\u") ? 6 : text.starts_with("\\U") ? 10 : 0;
  if (size == 0 || text.size() < size) return std::nullopt;
  std::uint32_t code = 0;
  const char* end = text.data() + size;
  if (std::from_chars(text.data() + 2, end, code, 16).ptr != end) return std::nullopt;
  return EscapedCodePoint{code, size};
}

/// Copies `text`, asking `decode` what each backslash and the text after it stand for.
template <typename Decode>
std::string unescape(std::string_view text, Decode decode) {
  std::string out;
  for (std::size_t at = text.find('\\'); at != std::string_view::npos; at = text.find('\\')) {
    out += text.substr(0, at);
    const EscapedCodePoint escape = decode(text.substr(at));
    support::append_utf8(escape.code, out);
    text.remove_prefix(at + escape.size);
  }
  out += text;
  return out;
}

EscapedCodePoint require_code_point(std::string_view text, const support::SourceText& source) {
  if (const auto escape = code_point_escape(text)) return *escape;
  if (const auto escape = hexadecimal_escape(text)) {
    source.fail(text.substr(0, escape->size), "this escape names no Unicode character");
  }
  source.fail(
      text.substr(0, 1), "this backslash starts no escape",
      R"(write \\ for a backslash, also in a regular expression, and \u00E9 for a character)");
}

/// As in a file of data, so that a query can name whatever was loaded.
bool may_be_escaped_in_iri(char32_t code) {
  return code >= 0x80 || support::is_iri_byte(static_cast<char>(code)) ||
         rdf_store::is_escaped_in_iri(code);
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

std::string unescape_name(std::string_view token) {
  return unescape(token, [](std::string_view escape) {
    return code_point_escape(escape).value_or(
        EscapedCodePoint{static_cast<unsigned char>(escape[1]), 2});
  });
}

std::string keyword_form(std::string_view token) {
  std::string word = unescape_name(token);
  for (char& letter : word) {
    if (letter >= 'a' && letter <= 'z') letter += 'A' - 'a';
  }
  return word;
}

std::string unescape_string(std::string_view token, const support::SourceText& source) {
  constexpr std::string_view kLetters = "tbnrf\"'\\";
  constexpr std::string_view kMeanings = "\t\b\n\r\f\"'\\";
  const std::size_t quotes = token.size() > 2 && token[1] == token[0] ? 3 : 1;
  return unescape(token.substr(quotes, token.size() - 2 * quotes), [&](std::string_view escape) {
    const std::size_t letter = kLetters.find(escape[1]);
    if (letter == std::string_view::npos) return require_code_point(escape, source);
    return EscapedCodePoint{static_cast<char32_t>(kMeanings[letter]), 2};
  });
}

std::string unescape_iri(std::string_view token, const support::SourceText& source) {
  return unescape(token.substr(1, token.size() - 2), [&](std::string_view text) {
    const auto escape = code_point_escape(text);
    if (!escape || !may_be_escaped_in_iri(escape->code)) {
      source.fail(text.substr(0, escape ? escape->size : 1), "an IRI cannot hold this character",
                  "percent-encode it, as in %20 for a space");
    }
    return *escape;
  });
}

}  // namespace pathfinder::sparql::syntax
