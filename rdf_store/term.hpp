#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "rdf_store/term_id.hpp"

namespace pathfinder::rdf_store {

/// An RDF term taken apart. All text is UTF-8, with no escapes.
struct Term {
  enum class Kind : std::uint8_t { kBlank, kIri, kLiteral };

  Kind kind = Kind::kIri;
  std::string value;     ///< the label without "_:", the IRI, or the lexical form
  std::string datatype;  ///< empty for xsd:string and for a literal with a language
  std::string language;

  static Term blank(std::string label);
  static Term iri(std::string iri);
  /// A datatype of xsd:string is dropped.
  static Term literal(std::string lexical, std::string_view datatype = {});
  static Term tagged(std::string lexical, std::string language);

  /// Compares exactly, the case of the language tag included.
  friend auto operator<=>(const Term&, const Term&) = default;
};

// The *text* of a term is its canonical N-Triples form (RDF 1.1): `<iri>`, `_:label`, `"text"`,
// `"text"@en` or `"text"^^<iri>`, with only \" \\ \n and \r escaped (for IRIs, see iri_text.hpp).
// The dictionary holds terms as text and a path is made of it, so most output is a copy.

void append_text(const Term& term, std::string& out);
[[nodiscard]] std::string to_text(const Term& term);

/// Appends a lexical form with the four escapes, without the quotes.
void append_escaped(std::string_view lexical, std::string& out);

/// The inverse of `to_text`. Needs a text that it could have made.
[[nodiscard]] Term from_text(std::string_view text);

}  // namespace pathfinder::rdf_store
