#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "rdf_store/engine/records.hpp"
#include "rdf_store/term_id.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {

/// Block `n` of the dictionary holds the texts of the ids from `n * kBlockTexts` on.
inline constexpr std::size_t kBlockTexts = 64;

/// A longer text is stored apart, so that reading its neighbours stays cheap.
inline constexpr std::size_t kLongestBlockText = 1000;

using BlockTexts = std::array<std::string_view, kBlockTexts>;

/// Views of the texts in the record of a block: `_:` for a blank node, and an empty one for a text
/// that is stored apart. Throws StorageError if it is not a block.
std::span<const std::string_view> split_texts(std::string_view record, BlockTexts& room);

/// A decoded block of the dictionary, or some of its texts. It does not own its characters.
class TextBlock {
 public:
  /// Holds nothing.
  TextBlock() = default;

  /// Puts the characters in `storage`. Throws StorageError if `record` is not a block.
  static TextBlock decode(std::uint64_t number, std::string_view record, std::string& storage);
  static TextBlock read(const View& view, std::uint64_t number, std::string& storage);

  /// The bit that stands for `id` in a set of the texts of its block.
  static constexpr std::uint64_t bit_of(TermId id) noexcept {
    return std::uint64_t{1} << bits_of(id) % kBlockTexts;
  }

  [[nodiscard]] bool is_block_of(TermId id) const noexcept {
    return bits_of(id) - first_id_ < kBlockTexts;
  }
  [[nodiscard]] std::uint64_t held() const noexcept { return held_; }
  [[nodiscard]] bool holds(TermId id) const noexcept {
    return is_block_of(id) && (held_ & bit_of(id)) != 0;
  }
  /// The id after the last that the block holds.
  [[nodiscard]] std::uint64_t end_id() const noexcept { return first_id_ + std::bit_width(held_); }

  /// Needs `holds(id)`. Empty for a text that is stored apart.
  [[nodiscard]] std::string_view text(TermId id) const noexcept {
    PATHFINDER_DEBUG_CHECK(holds(id));
    const std::size_t i = bits_of(id) % kBlockTexts;
    return {characters_ + starts_[i], characters_ + starts_[i + 1]};
  }

  void prefetch(TermId id) const noexcept {
    __builtin_prefetch(this);
    __builtin_prefetch(&starts_[bits_of(id) % kBlockTexts]);
  }

  /// The memory that `copy_to` needs.
  [[nodiscard]] std::size_t bytes(std::uint64_t kept) const noexcept;
  /// Makes a copy with only the texts in `kept`, followed by their characters, in suitably aligned
  /// memory.
  const TextBlock* copy_to(char* memory, std::uint64_t kept) const noexcept;

 private:
  std::uint64_t first_id_ = 0;
  const char* characters_ = nullptr;
  std::uint64_t held_ = 0;
  std::array<std::uint16_t, kBlockTexts + 1> starts_{};
};

/// Replaces `out` with a text that is stored apart.
void read_long_text(const View& view, TermId id, std::string& out);

/// Appends terms to the dictionary's side from id to text. Keys ascend within each sink.
class TextWriter {
 public:
  TextWriter(const View& view, std::uint64_t id_bound, RecordSink& blocks, RecordSink& long_texts);

  /// Any text that starts with `_:` stands for a new blank node.
  TermId add(std::string_view text);

  /// Writes the last block, and returns the new bound of the ids. Nothing may follow.
  std::uint64_t finish();

 private:
  void write_block();

  RecordSink& blocks_;
  RecordSink& long_texts_;
  std::uint64_t id_bound_;
  std::string block_;
  bool unwritten_ = false;
};

}  // namespace pathfinder::rdf_store
