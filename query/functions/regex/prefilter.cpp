#include "query/functions/regex/prefilter.hpp"

#include <algorithm>
#include <optional>

#include "query/functions/text_search.hpp"

namespace pathfinder::query::functions {
namespace {

/// With more, searching for each word takes longer than matching.
constexpr std::size_t kMostBranches = 8;

/// The byte that all the ASCII characters of a class fold to, if there is just one.
std::optional<char> folded(const CharacterClass& characters) {
  std::optional<char> byte;
  for (const auto& [first, last] : characters) {
    if (first >= 0x80) break;
    const auto own = static_cast<char>(first | kCaseBit);
    if (first != last || byte.value_or(own) != own) return {};
    byte = own;
  }
  return byte;
}

}  // namespace

void Prefilter::add_character(const CharacterClass& characters) {
  const std::optional<char> byte = folded(characters);
  if (!byte) return add_gap();
  if (run_.size() < kMostFoldedBytes) run_ += *byte;
  if (run_.size() > words_.back().size()) words_.back() = run_;
}

void Prefilter::start_branch() {
  add_gap();
  words_.emplace_back();
}

bool Prefilter::may_match(std::string_view text) const noexcept {
  const auto occurs = [text](const std::string& word) { return contains_folded(text, word); };
  // Beyond ASCII a class may have more members, as that of "k" has the Kelvin sign.
  return words_.size() > kMostBranches || std::ranges::any_of(words_, occurs) || !is_ascii(text);
}

}  // namespace pathfinder::query::functions
