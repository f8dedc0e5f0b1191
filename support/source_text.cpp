#include "support/source_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/terminal.hpp"
#include "support/text_decoding.hpp"

namespace pathfinder::support {
namespace {

constexpr std::size_t kShownBytes = 60;
constexpr std::size_t kLongestCharacter = 4;
constexpr std::string_view kLineEnds = "\r\n";

std::string cut_after(std::string_view text, std::size_t size) {
  if (text.size() <= size) return std::string(text);
  while (is_continuation_byte(text[size])) --size;
  return std::string(text.substr(0, size)) + "...";
}

std::string cut_before(std::string_view text, std::size_t size) {
  if (text.size() <= size) return std::string(text);
  while (size > 0 && is_continuation_byte(text[text.size() - size])) --size;
  return "..." + std::string(text.substr(text.size() - size));
}

std::string printable(std::string text) {
  std::replace(text.begin(), text.end(), '\t', ' ');
  return terminal_safe(text);
}

/// The line of `text` that holds `offset`, and under it a line of carets for `size` bytes.
std::string underlined(std::string_view text, std::size_t offset, std::size_t size) {
  std::string_view before = text.substr(0, offset);
  before.remove_prefix(before.find_last_of(kLineEnds) + 1);
  before.remove_prefix(std::min(before.find_first_not_of(" \t"), before.size()));
  std::string_view rest = text.substr(offset, kShownBytes + kLongestCharacter);
  rest = rest.substr(0, rest.find_first_of(kLineEnds));

  const std::string left = printable(cut_before(before, kShownBytes));
  const std::string marked = printable(cut_after(rest.substr(0, size), kShownBytes));
  return fmt::format("\n    {}{}\n    {}{}", left, printable(cut_after(rest, kShownBytes)),
                     std::string(count_code_points(left), ' '),
                     std::string(std::max<std::size_t>(count_code_points(marked), 1), '^'));
}

}  // namespace

std::string Diagnostic::text() const {
  return fmt::format("line {}, column {}: {}{}{}{}", position.line, position.column, problem,
                     underlined, advice.empty() ? "" : "\n  ", advice);
}

SourceText::SourceText(std::string_view bytes) : text_(decode_text(bytes)) {}

Diagnostic SourceText::diagnose(Place place, std::string_view problem,
                                std::string_view advice) const {
  return {position_in(text_, place.offset), terminal_safe(problem),
          underlined(text_, place.offset, place.size), terminal_safe(advice)};
}

void SourceText::fail(std::string_view part, std::string_view problem,
                      std::string_view advice) const {
  const Diagnostic diagnostic = diagnose(place_of(part), problem, advice);
  throw SyntaxError(diagnostic.text(), diagnostic.position.line, diagnostic.position.column);
}

std::string excerpt(std::string_view text) {
  return cut_after(text,
                   std::min(text.substr(0, kShownBytes).find_first_of(kLineEnds), kShownBytes));
}

}  // namespace pathfinder::support
