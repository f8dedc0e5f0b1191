#pragma once

#include <unicode/uniset.h>

#include <optional>
#include <string>
#include <string_view>

/// The parts of an XPath regex that match one character. Each `take` removes what it reads from
/// the front of `pattern`, and gives nothing if that is malformed.
namespace pathfinder::sparql::functions {

/// Takes a character, an escape such as `\n` or `\p{Lu}`, or a class in brackets. Needs a pattern
/// that is not empty. Throws InputError if subtractions are nested too deeply.
std::optional<icu::UnicodeSet> take_characters(std::string_view& pattern, bool ignore_case);

/// Takes one character as itself.
icu::UnicodeSet take_literal(std::string_view& pattern, bool ignore_case);

/// Appends a pattern that matches one of `characters`.
void append_class(const icu::UnicodeSet& characters, std::string& out);

}  // namespace pathfinder::sparql::functions
