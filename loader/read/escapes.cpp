#include "loader/read/escapes.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstdint>
#include <optional>

#include "loader/read/byte_search.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/term.hpp"
#include "support/iri.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

struct Escape {
  char32_t code;
  std::size_t size;
};

std::optional<Escape> single_code_escape(std::string_view text) {
  const std::size_t size = text.starts_with("\\u") ? 6 : text.starts_with("\\U") ? 10 : 0;
  if (size == 0 || text.size() < size) return {};
  std::uint32_t code = 0;
  const char* const end = text.data() + size;
  if (std::from_chars(text.data() + 2, end, code, 16).ptr != end) return {};
  return Escape{code, size};
}

/// `\uXXXX` or `\UXXXXXXXX`, or a surrogate pair of them.
std::optional<Escape> code_escape(std::string_view text) {
  const auto first = single_code_escape(text);
  if (!first || !support::is_high_surrogate(first->code)) return first;
  const auto second = single_code_escape(text.substr(first->size));
  if (!second || !support::is_low_surrogate(second->code)) return first;
  return Escape{support::join_surrogates(first->code, second->code), first->size + second->size};
}

std::optional<Escape> string_escape(std::string_view text) {
  constexpr std::string_view kLetters = "tbnrf\"'\\";
  constexpr std::string_view kMeanings = "\t\b\n\r\f\"'\\";
  const std::size_t letter = text.size() < 2 ? std::string_view::npos : kLetters.find(text[1]);
  if (letter == std::string_view::npos) return code_escape(text);
  return Escape{static_cast<char32_t>(kMeanings[letter]), 2};
}

bool is_character(char32_t code) {
  return !support::is_surrogate(code) && code <= support::kLastCodePoint;
}

bool is_iri_character(char32_t code) {
  if (code >= 0x80) return is_character(code);
  return rdf_store::is_escaped_in_iri(code) || support::is_iri_byte(static_cast<char>(code));
}

}  // namespace

std::size_t append_respelled(std::string_view written, std::string& out) {
  for (std::size_t at = 0;;) {
    const std::size_t stop = find_stop(written, at, kEscapedInString);
    out.append(written.substr(at, stop - at));
    if (stop == written.size()) return std::string_view::npos;
    const auto escape = written[stop] == '\\' ? string_escape(written.substr(stop))
                                              : Escape{static_cast<char32_t>(written[stop]), 1};
    if (!escape || !is_character(escape->code)) return stop;
    std::string character;
    support::append_utf8(escape->code, character);
    rdf_store::append_escaped(character, out);
    at = stop + escape->size;
  }
}

std::size_t append_unescaped_iri(std::string_view written, std::string& out) {
  for (std::size_t at = 0;;) {
    const std::size_t slash = written.find('\\', at);
    out.append(written.substr(at, slash - at));
    if (slash == std::string_view::npos) return slash;
    const auto escape = code_escape(written.substr(slash));
    if (!escape || !is_iri_character(escape->code)) return slash;
    support::append_utf8(escape->code, out);
    at = slash + escape->size;
  }
}

std::string describe_bad_escape(std::string_view text, bool in_iri) {
  const auto escape = code_escape(text);
  if (!escape) {
    return fmt::format(R"(invalid escape: a code is \uXXXX or \UXXXXXXXX, and a backslash is {})",
                       in_iri ? "%5C" : R"(\\)");
  }
  if (support::is_surrogate(escape->code)) return "this escape is half of a surrogate pair";
  if (!is_character(escape->code)) return "this escape is past the last character, U+10FFFF";
  return fmt::format("an IRI cannot have this character, even escaped; write %{:02X}",
                     static_cast<unsigned>(escape->code));
}

}  // namespace pathfinder::loader
