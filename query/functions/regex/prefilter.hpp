#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "query/functions/regex/character_class.hpp"

namespace pathfinder::query::functions {

/// Rules most texts out before a regex is run on them, by a word that each of its branches needs:
/// "data" for `(query|search) .*data`. It is told the pieces of the pattern from left to right,
/// where a group is one piece.
class Prefilter {
 public:
  /// A piece that matches exactly one of `characters`.
  void add_character(const CharacterClass& characters);
  /// Any other piece.
  void add_gap() noexcept { run_.clear(); }
  void start_branch();

  /// False only if the pattern matches nowhere in `text`.
  [[nodiscard]] bool may_match(std::string_view text) const noexcept;

 private:
  // These are folded as in text_search.hpp.
  std::vector<std::string> words_{""};  ///< the longest run of each branch
  std::string run_;                     ///< the last characters, since a gap
};

}  // namespace pathfinder::query::functions
