#pragma once

#include <absl/strings/ascii.h>

#include <algorithm>
#include <string>
#include <string_view>

// What the parsers of HTTP's small syntaxes share.

namespace pathfinder::endpoint::http {

[[nodiscard]] inline std::string lower_case(std::string_view text) {
  return absl::AsciiStrToLower({text.data(), text.size()});
}

/// Without the spaces and tabs at either end.
[[nodiscard]] inline std::string_view trimmed(std::string_view text) noexcept {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

/// Returns `text` up to the first `separator`, or all of it, and leaves what follows in `text`.
inline std::string_view take_until(std::string_view& text, std::string_view separator) noexcept {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(taken.size() + separator.size(), text.size()));
  return taken;
}

}  // namespace pathfinder::endpoint::http
