#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// The text of an IRI (term.hpp). The RDF grammars allow seven characters between `<` and `>` only
// as escapes, and real dumps have them. The text spells those, and no others, as in `\u007C`, with
// capital letters. So it is N-Triples, its inside is a JSON string, and it holds no quote or space.

namespace pathfinder::rdf_store {

constexpr bool is_escaped_in_iri(char32_t code) noexcept {
  return code == '"' || code == '\\' || code == '^' || code == '`' || (code >= '{' && code <= '}');
}

/// Whether a term can have this IRI: it is absolute, UTF-8, and without a space, a control
/// character, `<` or `>`. One that passes `support::is_valid_iri` also needs no escape.
[[nodiscard]] bool is_term_iri(std::string_view iri) noexcept;

/// With the brackets.
void append_iri_text(std::string_view iri, std::string& out);
[[nodiscard]] std::string iri_text(std::string_view iri);

/// The IRI that the inside of such a text stands for.
[[nodiscard]] std::string unescape_iri(std::string_view escaped);

/// The size of the escape that `text` starts with, or 0 if `iri_text` would not write it so.
[[nodiscard]] std::size_t iri_escape_size(std::string_view text) noexcept;

}  // namespace pathfinder::rdf_store
