#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// The backslash escapes of the Turtle family. An escaped surrogate pair is one character.

namespace pathfinder::loader {

/// Appends what was written between the quotes of a string as the text of a term spells it
/// (rdf_store/term.hpp). Returns `npos`, or the offset of a bad escape.
[[nodiscard]] std::size_t append_respelled(std::string_view written, std::string& out);

/// Appends the IRI that was written between `<` and `>`. Returns the same.
[[nodiscard]] std::size_t append_unescaped_iri(std::string_view written, std::string& out);

/// What is wrong with the escape that `text` starts with, which one of the two has refused.
[[nodiscard]] std::string describe_bad_escape(std::string_view text, bool in_iri);

}  // namespace pathfinder::loader
