#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace pathfinder::loader {

/// The offset of the first byte from `at` on for which `stops` holds, or the size of `text`.
/// `stops` is called with single bytes and with vectors of them. Bytes past ASCII are negative.
template <typename Stops>
std::size_t find_stop(std::string_view text, std::size_t at, Stops stops) {
  using Bytes = signed char __attribute__((vector_size(16)));  // SSE2 or NEON
  static_assert(std::endian::native == std::endian::little);
  for (; at + sizeof(Bytes) <= text.size(); at += sizeof(Bytes)) {
    Bytes bytes;
    std::memcpy(&bytes, text.data() + at, sizeof bytes);
    const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(stops(bytes));
    if (low != 0) return at + std::countr_zero(low) / 8;
    if (high != 0) return at + 8 + std::countr_zero(high) / 8;
  }
  while (at < text.size() && !stops(static_cast<signed char>(text[at]))) ++at;
  return at;
}

/// `text.starts_with(start)`, with no call. It looks first at the end, where terms mostly differ.
inline bool starts_with_bytes(std::string_view text, std::string_view start) noexcept {
  constexpr std::size_t kStep = 16;
  if (start.size() < kStep || text.size() < start.size()) return text.starts_with(start);
  for (std::size_t end = start.size(); end > kStep; end -= kStep) {
    if (std::memcmp(text.data() + end - kStep, start.data() + end - kStep, kStep) != 0)
      return false;
  }
  return std::memcmp(text.data(), start.data(), kStep) == 0;
}

inline bool same_bytes(std::string_view a, std::string_view b) noexcept {
  return a.size() == b.size() && starts_with_bytes(a, b);
}

/// Holds for the bytes that an IRI cannot have as they are, and for all past ASCII.
inline constexpr auto kInterruptsIri = [](auto c) {
  return (c <= ' ') | (c == '<') | (c == '>') | (c == '"') | (c == '\\') | (c == '^') | (c == '`') |
         ((c >= '{') & (c <= '}'));
};

/// Holds for the bytes that the text of a literal has only as escapes.
inline constexpr auto kEscapedInString = [](auto c) {
  return (c == '"') | (c == '\\') | (c == '\n') | (c == '\r');
};

}  // namespace pathfinder::loader
