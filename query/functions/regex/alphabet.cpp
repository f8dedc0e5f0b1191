#include "query/functions/regex/alphabet.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "query/functions/text_search.hpp"
#include "support/utf8.hpp"

namespace pathfinder::query::functions {
namespace {

constexpr char32_t kBeyondAscii = 0x80;
constexpr char32_t kFirstOfThreeBytes = 0x800;
constexpr char32_t kFirstOfFourBytes = 0x10000;
constexpr char32_t kFirstSurrogate = 0xD800;
constexpr char32_t kAfterSurrogates = 0xE000;

/// The index of the first of `sorted` that is `code` or more.
std::size_t rank_of(const std::vector<char32_t>& sorted, char32_t code) {
  return std::ranges::lower_bound(sorted, code) - sorted.begin();
}

/// Characters are alike only within one of these: a length in UTF-8, or the surrogates.
std::size_t first_part_of(char32_t code) {
  if (support::is_surrogate(code)) return 0;
  return code < kFirstOfThreeBytes ? 1 : code < kFirstOfFourBytes ? 2 : 3;
}
constexpr std::size_t kFirstParts = 4;

}  // namespace

// Partition refinement: each class splits every part into its own intervals and the others.
Alphabet::Alphabet(std::span<const CharacterClass> classes,
                   const support::Cancellation& cancellation)
    : starts_{kBeyondAscii,     kFirstOfThreeBytes, kFirstSurrogate,
              kAfterSurrogates, kFirstOfFourBytes,  support::kLastCodePoint + 1} {
  for (const CharacterClass& characters : classes) {
    for (const auto& [first, last] : characters) {
      if (last >= kBeyondAscii) {
        starts_.insert(starts_.end(), {std::max(first, kBeyondAscii), last + 1});
      }
    }
  }
  std::ranges::sort(starts_);
  starts_.erase(std::unique(starts_.begin(), starts_.end()), starts_.end());

  std::vector<std::size_t> part_of(starts_.size() - 1);
  std::transform(starts_.begin(), starts_.end() - 1, part_of.begin(), first_part_of);
  std::size_t parts = kFirstParts;
  for (const CharacterClass& characters : classes) {
    cancellation.check();
    absl::flat_hash_map<std::size_t, std::size_t> split_off;
    for (const auto& [first, last] : characters) {
      for (std::size_t i = rank_of(starts_, first); starts_[i] <= last; ++i) {
        const auto [entry, is_new] = split_off.try_emplace(part_of[i], parts);
        parts += is_new ? 1 : 0;
        part_of[i] = entry->second;
      }
    }
  }

  absl::flat_hash_map<std::size_t, char32_t> least_of_part;
  for (std::size_t i = 0; i < part_of.size(); ++i) {
    const auto [entry, is_new] = least_of_part.try_emplace(part_of[i], starts_[i]);
    representative_of_.push_back(entry->second);
    if (is_new && !support::is_surrogate(starts_[i])) representatives_.push_back(starts_[i]);
  }
}

CharacterClass Alphabet::compress(const CharacterClass& characters) const {
  CharacterClass compressed;
  std::size_t previous_end = representatives_.size() + 1;
  for (const auto& [first, last] : characters) {
    if (first < kBeyondAscii) compressed.push_back({first, std::min<char32_t>(last, 0x7F)});
    const std::size_t begin = rank_of(representatives_, first);
    const std::size_t end = rank_of(representatives_, last + 1);
    if (begin == end) continue;
    // No compressed text has what lies between two representatives, so a range may take it in.
    if (begin != previous_end) compressed.push_back({representatives_[begin], 0});
    compressed.back().last = representatives_[end - 1];
    previous_end = end;
  }
  return compressed;
}

std::string_view Alphabet::compress(std::string_view text, std::pmr::string& buffer) const {
  if (is_ascii(text)) return text;
  buffer = text;
  std::string bytes;
  for (std::size_t offset = 0; offset < text.size();) {
    if (static_cast<unsigned char>(text[offset]) < kBeyondAscii) {
      ++offset;
      continue;
    }
    const std::size_t start = offset;
    const char32_t code = support::next_code_point(text, offset);
    bytes.clear();
    support::append_utf8(representative_of_[rank_of(starts_, code + 1) - 1], bytes);
    bytes.copy(buffer.data() + start, offset - start);
  }
  return buffer;
}

}  // namespace pathfinder::query::functions
