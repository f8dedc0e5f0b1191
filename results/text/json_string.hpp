#pragma once

#include <string_view>

#include "results/text/escapes.hpp"

namespace pathfinder::results {

/// `escapes`, and those that JSON has for control characters.
constexpr Escapes with_json_controls(Escapes escapes) {
  constexpr std::string_view kHex = "0123456789abcdef";
  for (char byte = 0; byte < ' '; ++byte) {
    const char code[] = {'\\', 'u', '0', '0', kHex[byte / 16], kHex[byte % 16]};
    escapes.set(byte, {code, sizeof code});
  }
  escapes.set('\t', "\\t");
  escapes.set('\n', "\\n");
  return escapes;
}

inline constexpr Escapes kJsonEscapes = with_json_controls({{'"', "\\\""}, {'\\', "\\\\"}});

/// With its quotes.
inline void append_json_string(std::string_view text, Text& out) {
  kJsonEscapes.append(text, out += '"');
  out += '"';
}

}  // namespace pathfinder::results
