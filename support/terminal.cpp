#include "support/terminal.hpp"

#include <fmt/core.h>

#include <cstdint>

#include "support/utf8.hpp"

namespace pathfinder::support {
namespace {

constexpr bool is_control(char32_t code) noexcept {
  const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || reorders;
}

}  // namespace

std::string terminal_safe(std::string_view text, LineFeeds line_feeds) {
  std::string safe;
  safe.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const char32_t code = next_code_point(text, offset);
    if (code == kReplacementCharacter && offset == start + 1) {
      safe += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[start]));
    } else if (!is_control(code) || (code == '\n' && line_feeds == LineFeeds::kKeep)) {
      safe += text.substr(start, offset - start);
    } else if (code == '\t' || code == '\r' || code == '\n') {
      safe += code == '\t' ? "\\t" : code == '\r' ? "\\r" : "\\n";
    } else {
      safe += fmt::format("\\u{:04X}", static_cast<std::uint32_t>(code));
    }
  }
  return safe;
}

std::string group_digits(unsigned long long number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3;) digits.insert(end -= 3, 1, ',');
  return digits;
}

}  // namespace pathfinder::support
