#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace pathfinder::sparql::functions {

/// An XPath regex in a syntax that RE2 and ICU share and read alike. Their own classes and case
/// rules differ from XPath's, so every class is spelled out as ranges and the flags are applied.
struct Translation {
  std::string pattern;
  std::size_t group_count = 0;
  /// The atoms of its longest branch, with counted repeats written out: 4 for `a|b*c{3}`.
  double span = 0;
  /// It has a back-reference or a word boundary, which RE2 cannot match.
  bool needs_backtracking = false;
  /// An empty group marks the start of each group, so group n is numbered 2n - 1. A back-reference
  /// uses the mark to match "" when its group took no part.
  bool marked_groups = false;
};

/// Empty if the pattern or the flags are malformed. Throws InputError past the limits of size and
/// nesting.
std::optional<Translation> translate_regex(std::string_view pattern, std::string_view flag_letters);

}  // namespace pathfinder::sparql::functions
