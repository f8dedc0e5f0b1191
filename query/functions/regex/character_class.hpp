#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

#include "support/cancellation.hpp"
#include "support/error.hpp"

/// The parts of an XPath regex that match one character. Each `take` removes what it reads from
/// the front of `pattern`.
namespace pathfinder::query::functions {

/// A pattern or its flags are not in the syntax, which is an expression error.
class MalformedRegex : public support::Error {
 public:
  using Error::Error;
};

struct CodeRange {
  char32_t first;
  char32_t last;

  friend auto operator<=>(const CodeRange&, const CodeRange&) = default;
};

/// Sorted, and apart.
using CharacterClass = std::vector<CodeRange>;

/// Takes a character, an escape such as `\n` or `\p{Lu}`, or a class in brackets. Needs a pattern
/// that is not empty. Throws MalformedRegex, InputError if subtractions are nested too deeply, and
/// what `cancellation` throws.
CharacterClass take_characters(std::string_view& pattern, bool ignore_case,
                               const support::Cancellation& cancellation);

/// Takes one character as itself.
CharacterClass take_literal(std::string_view& pattern, bool ignore_case);

/// Appends a pattern that matches one of `characters`.
void append_class(const CharacterClass& characters, std::string& out);

}  // namespace pathfinder::query::functions
