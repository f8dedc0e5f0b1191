#include "sparql/syntax/source.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sparql/syntax/limits.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"
#include "support/text_decoding.hpp"
#include "support/utf8.hpp"

namespace pathfinder::sparql::syntax {
namespace {

constexpr std::size_t kShownBytes = 60;
constexpr std::string_view kLineEnds = "\r\n";

std::string cut_after(std::string_view text, std::size_t size) {
  if (text.size() <= size) return std::string(text);
  while (support::is_continuation_byte(text[size])) --size;
  return std::string(text.substr(0, size)) + "...";
}

std::string cut_before(std::string_view text, std::size_t size) {
  if (text.size() <= size) return std::string(text);
  while (size > 0 && support::is_continuation_byte(text[text.size() - size])) --size;
  return "..." + std::string(text.substr(text.size() - size));
}

std::string printable(std::string text) {
  std::replace(text.begin(), text.end(), '\t', ' ');
  return support::terminal_safe(text);
}

/// The line of `text` that holds `offset`, and under it a line of carets for `size` bytes.
std::string underlined(std::string_view text, std::size_t offset, std::size_t size) {
  std::string_view before = text.substr(0, offset);
  before.remove_prefix(before.find_last_of(kLineEnds) + 1);
  before.remove_prefix(std::min(before.find_first_not_of(" \t"), before.size()));
  std::string_view rest = text.substr(offset);
  rest = rest.substr(0, rest.find_first_of(kLineEnds));

  const std::string left = printable(cut_before(before, kShownBytes));
  const std::string marked = printable(cut_after(rest.substr(0, size), kShownBytes));
  return fmt::format(
      "\n    {}{}\n    {}{}", left, printable(cut_after(rest, kShownBytes)),
      std::string(support::count_code_points(left), ' '),
      std::string(std::max<std::size_t>(support::count_code_points(marked), 1), '^'));
}

}  // namespace

Source::Source(std::string_view bytes) {
  if (bytes.size() > kMaxTextBytes) {
    throw support::SyntaxError(
        fmt::format("line 1, column 1: the text is larger than the limit of {}",
                    support::format_byte_size(kMaxTextBytes)),
        1, 1);
  }
  text_ = support::decode_text(bytes);
}

void Source::fail(std::string_view place, std::string_view problem, std::string_view advice) const {
  const auto offset = static_cast<std::size_t>(place.data() - text_.data());
  const support::TextPosition position = support::position_in(text_, offset);
  std::string message = fmt::format("line {}, column {}: {}", position.line, position.column,
                                    support::terminal_safe(problem));
  message += underlined(text_, offset, place.size());
  if (!advice.empty()) message += "\n  " + support::terminal_safe(advice);
  throw support::SyntaxError(message, position.line, position.column);
}

std::string excerpt(std::string_view text) {
  return cut_after(text, std::min(text.find_first_of(kLineEnds), kShownBytes));
}

}  // namespace pathfinder::sparql::syntax
