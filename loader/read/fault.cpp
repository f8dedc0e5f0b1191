#include "loader/read/fault.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/terminal.hpp"

namespace pathfinder::loader {
namespace {

constexpr std::size_t kBytesBefore = 60;
constexpr std::size_t kBytesAfter = 30;

std::string excerpt_of(std::string_view lines, std::size_t offset) {
  const std::size_t line_start = lines.substr(0, offset).find_last_of("\r\n") + 1;
  const std::size_t line_end = std::min(lines.find_first_of("\r\n", offset), lines.size());
  std::size_t start = offset - std::min(offset - line_start, kBytesBefore);
  std::size_t end = std::min(line_end, offset + kBytesAfter);
  while (start < offset && support::is_continuation_byte(lines[start])) ++start;
  while (end < line_end && end > offset && support::is_continuation_byte(lines[end])) --end;
  const std::string before = (start > line_start ? "..." : "") +
                             support::terminal_safe(lines.substr(start, offset - start));
  return fmt::format(
      "    {}{}{}\n    {}^", before, support::terminal_safe(lines.substr(offset, end - offset)),
      end < line_end ? "..." : "", std::string(support::count_code_points(before), ' '));
}

}  // namespace

Fault::Fault(std::string cause, std::string_view lines, std::size_t offset)
    : cause_(std::move(cause)),
      at_(support::position_in(lines, offset)),
      excerpt_(excerpt_of(lines, offset)) {}

std::string Fault::summary(std::string_view document) const {
  return fmt::format("{}, line {}, column {}: {}", document, at_.line, at_.column,
                     cause_.substr(0, cause_.find('\n')));
}

support::SyntaxError Fault::error(std::string_view document) const {
  const std::string advice = cause_.substr(std::min(cause_.find('\n'), cause_.size()));
  return {fmt::format("{}\n{}{}", summary(document), excerpt_, advice), at_.line, at_.column};
}

}  // namespace pathfinder::loader
