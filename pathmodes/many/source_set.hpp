#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace pathfinder::pathmodes {

/// Some of the sources of a group, as a bit for each. The loops have fixed lengths, so compilers
/// make vector instructions of them. The time goes into fetching sets, so wider instructions than
/// every processor has gain nothing.
template <std::size_t Words>
struct alignas(Words * sizeof(std::uint64_t)) SourceSet {
  static constexpr std::size_t kWordBits = 64;
  static constexpr std::size_t kCapacity = Words * kWordBits;

  void insert(std::size_t source) noexcept {
    words[source / kWordBits] |= std::uint64_t{1} << source % kWordBits;
  }
  [[nodiscard]] bool contains(std::size_t source) const noexcept {
    return (words[source / kWordBits] >> source % kWordBits & 1) != 0;
  }
  [[nodiscard]] bool empty() const noexcept {
    std::uint64_t any = 0;
    for (const std::uint64_t word : words) any |= word;
    return any == 0;
  }

  void operator|=(const SourceSet& other) noexcept {
    const auto more = other.words;  // a copy cannot overlap, which lets the loop be vectorised
    for (std::size_t i = 0; i < Words; ++i) words[i] |= more[i];
  }
  [[nodiscard]] SourceSet without(const SourceSet& other) const noexcept {
    SourceSet rest;
    for (std::size_t i = 0; i < Words; ++i) rest.words[i] = words[i] & ~other.words[i];
    return rest;
  }

  template <typename Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = 0; i < Words; ++i) {
      for (std::uint64_t rest = words[i]; rest != 0; rest &= rest - 1)
        visit(i * kWordBits + std::countr_zero(rest));
    }
  }

  std::array<std::uint64_t, Words> words{};
};

/// Counts, for each source, the sets that have it. It adds eight counters of a byte at once, so a
/// set takes the same time however many sources it has.
template <std::size_t Words>
class SourceCounts {
 public:
  using Set = SourceSet<Words>;

  void add(const Set& set) noexcept {
    const auto words = set.words;
    constexpr std::uint64_t kLowBits = 0x0101'0101'0101'0101;
    for (std::size_t bit = 0; bit < kByteBits; ++bit) {
      for (std::size_t i = 0; i < Words; ++i) bytes_[bit][i] += words[i] >> bit & kLowBits;
    }
    if (++in_bytes_ == kMostInByte) empty_bytes();
  }
  void add(const Set& set, std::uint32_t times) noexcept {
    set.for_each([&](std::size_t source) { totals_[source] += times; });
  }

  /// The counts since the last call.
  std::array<std::uint32_t, Set::kCapacity> take() noexcept {
    empty_bytes();
    const auto totals = totals_;
    totals_ = {};
    return totals;
  }

 private:
  static constexpr std::size_t kByteBits = 8;
  static constexpr std::uint64_t kMostInByte = 255;

  void empty_bytes() noexcept {
    for (std::size_t source = 0; source < Set::kCapacity; ++source) {
      const std::size_t bit = source % kByteBits;
      const std::uint64_t word = bytes_[bit][source / Set::kWordBits];
      totals_[source] += word >> (source % Set::kWordBits - bit) & kMostInByte;
    }
    bytes_ = {};
    in_bytes_ = 0;
  }

  std::array<std::array<std::uint64_t, Words>, kByteBits> bytes_{};  ///< by place within a byte
  std::size_t in_bytes_ = 0;
  std::array<std::uint32_t, Set::kCapacity> totals_{};
};

/// A group has a word of sources for each vertex, or a cache line.
inline constexpr std::size_t kNarrowWords = 1;
inline constexpr std::size_t kWideWords = 8;

}  // namespace pathfinder::pathmodes
