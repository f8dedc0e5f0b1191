#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "support/source_text.hpp"
#include "support/utf8.hpp"

/// The backslash escapes that the languages have in common.
namespace pathfinder::parsing {

struct EscapedCodePoint {
  char32_t code;
  std::size_t size;  ///< of the escape
};

/// The `\uXXXX` or `\UXXXXXXXX` that `text` starts with, if it names a character. An escaped
/// surrogate pair counts as one escape.
[[nodiscard]] std::optional<EscapedCodePoint> code_point_escape(std::string_view text) noexcept;

/// The same, or one such as `\n` or `\'`. Needs a backslash with something after it.
[[nodiscard]] std::optional<EscapedCodePoint> string_escape(std::string_view text) noexcept;

/// Throws the SyntaxError for the backslash that `text`, a view of `source`, starts with.
[[noreturn]] void reject_escape(std::string_view text, const support::SourceText& source);

/// Copies `text`, asking `decode` what each of the `marks`, with the text after it, stands for.
template <typename Decode>
std::string unescape(std::string_view text, Decode decode, std::string_view marks = "\\") {
  const auto find_mark = [&] {
    return marks.size() == 1 ? text.find(marks[0]) : text.find_first_of(marks);
  };
  std::string out;
  for (std::size_t at = find_mark(); at != std::string_view::npos; at = find_mark()) {
    out += text.substr(0, at);
    const EscapedCodePoint escape = decode(text.substr(at));
    support::append_utf8(escape.code, out);
    text.remove_prefix(at + escape.size);
  }
  out += text;
  return out;
}

}  // namespace pathfinder::parsing
