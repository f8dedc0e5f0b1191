#pragma once

#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "query/functions/regex/character_class.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::query::functions {

/// Alphabet compression: characters that no class of a pattern tells apart are replaced by one of
/// them, in the pattern and in the text. `\w` then has a few ranges in place of 800, and RE2 makes
/// a copy of them for each counted repeat.
///
/// ASCII stays as it is, and a representative is as long in UTF-8 as what it stands for. So a match
/// has the same offsets in both texts.
class Alphabet {
 public:
  /// Throws what `cancellation` throws.
  Alphabet(std::span<const CharacterClass> classes, const support::Cancellation& cancellation);

  /// A class with few ranges and the same representatives as `characters`, one of those given.
  [[nodiscard]] CharacterClass compress(const CharacterClass& characters) const;

  /// `text` with each character replaced: in `buffer`, unless it is all ASCII.
  [[nodiscard]] std::string_view compress(std::string_view text, std::pmr::string& buffer) const;

 private:
  /// The starts of the intervals that no class divides, from U+0080 on, and then their end.
  std::vector<char32_t> starts_;
  std::vector<char32_t> representative_of_;  ///< by interval
  std::vector<char32_t> representatives_;    ///< sorted
};

}  // namespace pathfinder::query::functions
