#include "support/percent_encoding.hpp"

#include <charconv>

namespace pathfinder::support {

std::optional<char> percent_escape(std::string_view text) noexcept {
  if (text.size() < 3 || text[0] != '%') return {};
  const char* digits = text.data() + 1;
  unsigned char byte = 0;
  if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) return {};
  return static_cast<char>(byte);
}

std::string percent_decoded(std::string_view text) {
  std::string out;
  out.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::optional<char> escaped = percent_escape(text.substr(i));
    out += escaped.value_or(text[i]);
    if (escaped) i += 2;
  }
  return out;
}

}  // namespace pathfinder::support
