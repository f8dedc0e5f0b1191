#include "loader/write/control_escapes.hpp"

#include <fmt/core.h>

#include "loader/read/byte_search.hpp"
#include "support/utf8.hpp"

namespace pathfinder::loader {
namespace {

constexpr auto kMayStartControl = [](auto c) {
  constexpr auto kLeadByte = static_cast<signed char>(0xEF);  // of U+F000 to U+FFFF
  return ((c >= 0) & (c < ' ')) | (c == '\x7F') | (c == kLeadByte);
};

}  // namespace

bool may_have_controls(std::string_view text) noexcept {
  return find_stop(text, 0, kMayStartControl) < text.size();
}

std::string with_controls_escaped(std::string_view text) {
  std::string escaped;
  for (std::size_t at = 0;;) {
    const std::size_t stop = find_stop(text, at, kMayStartControl);
    escaped += text.substr(at, stop - at);
    if (stop == text.size()) return escaped;
    at = stop;
    const char32_t code = support::next_code_point(text, at);
    if (code == '\b' || code == '\t' || code == '\f') {
      escaped += code == '\b' ? "\\b" : code == '\t' ? "\\t" : "\\f";
    } else if (code < 0x80 || code >= 0xFFFE) {
      escaped += fmt::format("\\u{:04X}", static_cast<unsigned>(code));
    } else {
      escaped += text.substr(stop, at - stop);
    }
  }
}

}  // namespace pathfinder::loader
