#include "support/utf8.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace pathfinder::support {
namespace {

struct Sequence {
  char32_t code = kReplacementCharacter;
  std::size_t size = 0;  ///< 0 if it is not well-formed
};

Sequence decode(std::string_view text) noexcept {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return {};
  char32_t code = lead & (0x7F >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if (!is_continuation_byte(text[i])) return {};
    code = code << 6 | (text[i] & 0x3F);
  }
  const char32_t smallest = size == 4 ? 0x10000 : size == 3 ? 0x800 : 0x80;
  if (code < smallest || code > kLastCodePoint || is_surrogate(code)) return {};
  return {code, size};
}

bool starts_with_eight_ascii_bytes(std::string_view text) noexcept {
  std::uint64_t word = 0;
  if (text.size() < sizeof word) return false;
  std::memcpy(&word, text.data(), sizeof word);
  return (word & 0x8080808080808080) == 0;
}

}  // namespace

std::size_t find_invalid_utf8(std::string_view text) noexcept {
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t size = starts_with_eight_ascii_bytes(rest) ? 8 : decode(rest).size;
    if (size == 0) return text.size() - rest.size();
    rest.remove_prefix(size);
  }
  return std::string_view::npos;
}

void append_utf8(char32_t code, std::string& out) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const int followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>(0xFF80 >> followers | code >> (6 * followers));
  for (int i = followers - 1; i >= 0; --i) {
    out += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
  }
}

char32_t next_code_point(std::string_view text, std::size_t& offset) noexcept {
  text.remove_prefix(offset);
  const Sequence sequence = decode(text);
  offset += std::max<std::size_t>(sequence.size, 1);
  return sequence.code;
}

std::size_t count_code_points(std::string_view text) noexcept {
  return text.size() - std::count_if(text.begin(), text.end(), is_continuation_byte);
}

TextPosition position_in(std::string_view text, std::size_t offset) noexcept {
  TextPosition position;
  for (std::size_t i = 0; i < std::min(offset, text.size()); ++i) {
    const bool before_line_feed = i + 1 < text.size() && text[i + 1] == '\n';
    if (text[i] == '\n' || (text[i] == '\r' && !before_line_feed)) {
      position = {position.line + 1, 1};
    } else if (!is_continuation_byte(text[i])) {
      ++position.column;
    }
  }
  return position;
}

}  // namespace pathfinder::support
