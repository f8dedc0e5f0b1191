#include "parsing/unexpected_token.hpp"

#include <fmt/core.h>

#include <cstdint>

#include "support/name_characters.hpp"
#include "support/source_text.hpp"
#include "support/spelling.hpp"
#include "support/utf8.hpp"

namespace pathfinder::parsing {
namespace {

std::string describe_found(std::string_view found) {
  if (found.empty()) return "the end of the text";
  if (found[0] == '"' || found[0] == '\'') return support::excerpt(found);
  std::size_t size = 0;
  const auto code = static_cast<std::uint32_t>(support::next_code_point(found, size));
  if (size == found.size() && (code < ' ' || code > '~')) {
    return fmt::format("'{}' (U+{:04X})", found, code);
  }
  return fmt::format("'{}'", support::excerpt(found));
}

}  // namespace

std::string describe_mismatch(std::span<const std::string> choices, std::string_view found) {
  std::string list;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    list += (i == 0 ? "" : i + 1 == choices.size() ? " or " : ", ") + choices[i];
  }
  return fmt::format("expected {}, but found {}", list, describe_found(found));
}

std::string suggest_keyword(std::string_view word, std::span<const std::string_view> spellings) {
  for (const std::string_view keyword : spellings) {
    if (word.size() > 2 && is_keyword(keyword) && support::within_one_slip(word, keyword)) {
      return fmt::format("did you mean {}?", keyword);
    }
  }
  return {};
}

std::string_view advise_on_typography(std::string_view character) noexcept {
  using support::names::within;
  if (character.empty()) return {};
  std::size_t size = 0;
  const char32_t code = support::next_code_point(character, size);
  if (within(code, 0x2018, 0x201F)) return "use straight quotes";
  if (within(code, 0x2010, 0x2015) || code == 0x2212) {
    return "this is a typographic dash; use a plain -, and two of them where it replaced --";
  }
  if (within(code, 0x2190, 0x2194)) return "write an arrow with the characters <, - and >";
  if (code == 0xA0) return "this is a no-break space; use an ordinary one";
  if (code == 0x200B) return "this is a space with no width; delete it";
  return {};
}

}  // namespace pathfinder::parsing
