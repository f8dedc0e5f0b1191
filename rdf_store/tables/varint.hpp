#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "rdf_store/damage.hpp"

namespace pathfinder::rdf_store {

// A varint is a number in groups of seven bits, lowest first. The top bit of a byte says that
// another follows.

inline constexpr std::size_t kLongestVarint = 10;

/// Returns the end of what it wrote.
inline char* write_varint(std::uint64_t value, char* out) noexcept {
  for (; value >= 0x80; value >>= 7) *out++ = static_cast<char>(value | 0x80);
  *out++ = static_cast<char>(value);
  return out;
}

/// The same, with no branch on the length in the usual case. It may write past the end that it
/// returns, but within kLongestVarint bytes of `out`.
[[gnu::always_inline]] inline char* write_padded_varint(std::uint64_t value, char* out) noexcept {
  static_assert(std::endian::native == std::endian::little);
  if (value >> 56 != 0) return write_varint(value, out);
  const auto more = static_cast<unsigned>(63 - std::countl_zero(value | 1)) / 7;
  value = (value & 0x000000000fffffff) | (value & 0x00fffffff0000000) << 4;
  value = (value & 0x00003fff00003fff) | (value & 0x0fffc0000fffc000) << 2;
  value = (value & 0x007f007f007f007f) | (value & 0x3f803f803f803f80) << 1;
  value |= 0x8080808080808080 & ((std::uint64_t{1} << 8 * more) - 1);
  std::memcpy(out, &value, sizeof value);
  return out + more + 1;
}

inline void append_varint(std::uint64_t value, std::string& out) {
  char bytes[kLongestVarint];
  out.append(bytes, write_varint(value, bytes));
}

/// Maps differences of small size, of either sign, to small numbers.
constexpr std::uint64_t zigzag(std::uint64_t difference) {
  return difference << 1 ^ (0 - (difference >> 63));
}
constexpr std::uint64_t unzigzag(std::uint64_t code) { return code >> 1 ^ (0 - (code & 1)); }

/// Takes a stored record apart. Reading past its end is reported as damage.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) noexcept
      : next_(bytes.data()), end_(bytes.data() + bytes.size()) {}

  [[nodiscard]] bool at_end() const noexcept { return next_ == end_; }

  std::string_view bytes(std::uint64_t size) {
    if (size > static_cast<std::uint64_t>(end_ - next_)) report_damage("a record is cut short");
    next_ += size;
    return {next_ - size, size};
  }

  std::uint8_t byte() { return static_cast<std::uint8_t>(bytes(1).front()); }

  /// The lengths of varints are as good as random, so the usual case has no branch on them.
  [[gnu::always_inline]] std::uint64_t varint() {
    static_assert(std::endian::native == std::endian::little);
    std::uint64_t word = 0;
    if (end_ - next_ < static_cast<std::ptrdiff_t>(sizeof word)) return varint_by_bytes();
    std::memcpy(&word, next_, sizeof word);
    const std::uint64_t last_bytes = ~word & 0x8080808080808080;
    if (last_bytes == 0) return varint_by_bytes();
    next_ += std::countr_zero(last_bytes) / 8 + 1;
    word &= last_bytes ^ (last_bytes - 1);
    word = (word & 0x007f007f007f007f) | (word & 0x7f007f007f007f00) >> 1;
    word = (word & 0x00003fff00003fff) | (word & 0x3fff00003fff0000) >> 2;
    return (word & 0x000000000fffffff) | (word & 0x0fffffff00000000) >> 4;
  }

  /// The same, for a number that is likely to take one byte. Then the next read need not wait to
  /// learn where this one ends.
  [[gnu::always_inline]] std::uint64_t small_varint() {
    if (!at_end() && static_cast<std::uint8_t>(*next_) < 0x80)
      return static_cast<std::uint8_t>(*next_++);
    return varint();
  }

 private:
  [[gnu::always_inline]] std::uint64_t varint_by_bytes() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const std::uint64_t group = byte();
      value |= (group & 0x7f) << shift;
      if (group < 0x80) return value;
    }
    report_damage("a number in a record is too long");
  }

  const char* next_;
  const char* end_;
};

}  // namespace pathfinder::rdf_store
