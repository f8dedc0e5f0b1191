#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "query/functions/regex/character_class.hpp"
#include "query/functions/regex/prefilter.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::query::functions {

/// An XPath regex in a syntax that RE2 and ICU share and read alike. Their own classes and case
/// rules differ from XPath's, so every class is spelled out as ranges and the flags are applied.
struct Translation {
  /// Where one of the classes stands in the skeleton.
  struct Gap {
    std::size_t offset;
    std::size_t class_index;
  };

  /// The whole pattern, with `stand_ins[i]` for `classes[i]`.
  [[nodiscard]] std::string spell(std::span<const CharacterClass> stand_ins) const;

  std::string skeleton;
  std::vector<Gap> gaps;
  std::vector<CharacterClass> classes;  ///< the distinct ones that reach beyond ASCII

  Prefilter prefilter;
  std::size_t group_count = 0;
  /// The atoms of its longest branch, with counted repeats written out: 4 for `a|b*c{3}`.
  double span = 0;
  /// It has a back-reference, a word boundary or a look-around, which RE2 cannot match.
  bool needs_backtracking = false;
  /// An empty group marks the start of each group, so group n is numbered 2n - 1. A back-reference
  /// uses the mark to match "" when its group took no part.
  bool marked_groups = false;
};

/// How a skeleton spells `^` under the flag `m`. ICU reads that otherwise at the end of a text.
inline constexpr std::string_view kStartOfLine = "(?m:^)";

/// Throws InputError for a pattern that is too long to translate.
void check_regex_size(std::string_view pattern);

/// Throws MalformedRegex, InputError past the limits of size and nesting, and what `cancellation`
/// throws.
Translation translate_regex(std::string_view pattern, std::string_view flag_letters,
                            const support::Cancellation& cancellation = {});

}  // namespace pathfinder::query::functions
