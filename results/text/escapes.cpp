#include "results/text/escapes.hpp"

namespace pathfinder::results {

void Escapes::append(std::string_view text, Text& out) const {
  while (true) {
    const std::size_t plain = find(text);
    out.append(text.data(), plain);
    if (plain == text.size()) return;
    const auto byte = static_cast<unsigned char>(text[plain]);
    out.append(replacements_[byte].data(), sizes_[byte]);
    text.remove_prefix(plain + 1);
  }
}

std::size_t Escapes::find(std::string_view text) const noexcept {
  const auto size_at = [&](std::size_t i) { return sizes_[static_cast<unsigned char>(text[i])]; };
  std::size_t i = 0;
  // Most text has nothing to replace, so four bytes share a branch.
  while (i + 4 <= text.size() &&
         (size_at(i) | size_at(i + 1) | size_at(i + 2) | size_at(i + 3)) == 0) {
    i += 4;
  }
  while (i < text.size() && size_at(i) == 0) ++i;
  return i;
}

}  // namespace pathfinder::results
