#include "query/functions/text_search.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "support/check.hpp"

#include "support/utf8.hpp"

namespace pathfinder::query::functions {
namespace {

/// Bytes that are worked on at once. A comparison sets each to 0 or -1.
constexpr std::size_t kBlockSize = 16;
using Block = signed char __attribute__((vector_size(kBlockSize)));

Block load(const char* bytes) noexcept {
  Block block;
  std::memcpy(&block, bytes, kBlockSize);
  return block;
}

std::array<std::uint64_t, 2> words_of(Block block) noexcept {
  return std::bit_cast<std::array<std::uint64_t, 2>>(block);
}

bool any(Block block) noexcept { return (words_of(block)[0] | words_of(block)[1]) != 0; }

/// Calls `visit` with offsets of blocks that cover `size` bytes, the last of which may overlap the
/// one before, until it returns true. Needs at least one block.
template <typename Visit>
bool any_block(std::size_t size, Visit visit) {
  for (std::size_t offset = 0; offset + kBlockSize < size; offset += kBlockSize) {
    if (visit(offset)) return true;
  }
  return visit(size - kBlockSize);
}

/// Compares in full only where the first, the middle and the last byte of `part` are right. Each
/// byte of the text is read with `Fold` set.
template <char Fold>
bool search(std::string_view text, std::string_view part) noexcept {
  if (part.empty() || part.size() > text.size()) return part.empty();
  const auto occurs_at = [&](std::size_t start) {
    return std::equal(part.begin(), part.end(), text.begin() + start,
                      [](char wanted, char found) { return wanted == (found | Fold); });
  };
  const std::size_t starts = text.size() - part.size() + 1;
  if (starts < kBlockSize) {
    for (std::size_t start = 0; start < starts; ++start) {
      if (occurs_at(start)) return true;
    }
    return false;
  }
  return any_block(starts, [&](std::size_t offset) {
    const auto has = [&](std::size_t i) {
      return (load(text.data() + offset + i) | Fold) == static_cast<signed char>(part[i]);
    };
    const Block candidates = has(0) & has(part.size() / 2) & has(part.size() - 1);
    if (!any(candidates)) return false;
    static_assert(std::endian::native == std::endian::little);
    std::size_t start = offset;
    for (const std::uint64_t word : words_of(candidates & 1)) {
      for (std::uint64_t left = word; left != 0; left &= left - 1) {
        if (occurs_at(start + std::countr_zero(left) / 8)) return true;
      }
      start += sizeof(word);
    }
    return false;
  });
}

}  // namespace

bool is_ascii(std::string_view text) noexcept {
  if (text.size() < kBlockSize) {
    return std::ranges::all_of(text, [](char byte) { return (byte & 0x80) == 0; });
  }
  return !any_block(text.size(),
                    [&](std::size_t offset) { return any(load(text.data() + offset) < 0); });
}

void change_ascii_case(std::string_view text, bool upper, char* out) noexcept {
  const signed char first = upper ? 'a' : 'A';
  const signed char last = upper ? 'z' : 'Z';
  if (text.size() < kBlockSize) {
    std::ranges::transform(text, out, [&](char byte) {
      return static_cast<char>(byte >= first && byte <= last ? byte ^ kCaseBit : byte);
    });
    return;
  }
  any_block(text.size(), [&](std::size_t offset) {
    Block block = load(text.data() + offset);
    block ^= (block >= first) & (block <= last) & kCaseBit;
    std::memcpy(out + offset, &block, kBlockSize);
    return false;
  });
}

bool contains(std::string_view text, std::string_view part) noexcept {
  // The time of `search` can grow with the product of the two sizes.
  if (part.size() <= kMostFoldedBytes) return search<0>(text, part);
  return memmem(text.data(), text.size(), part.data(), part.size()) != nullptr;
}

std::size_t position_of(std::string_view part, std::string_view text) noexcept {
  const void* found = memmem(text.data(), text.size(), part.data(), part.size());
  return found == nullptr ? std::string_view::npos : static_cast<const char*>(found) - text.data();
}

std::size_t offset_after(std::string_view text, std::size_t count) noexcept {
  std::size_t offset = 0;
  for (; count > 0 && offset < text.size(); --count) support::next_code_point(text, offset);
  return offset;
}

bool contains_folded(std::string_view text, std::string_view part) noexcept {
  PATHFINDER_DEBUG_CHECK(part.size() <= kMostFoldedBytes);
  return search<kCaseBit>(text, part);
}

}  // namespace pathfinder::query::functions
