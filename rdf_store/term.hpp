#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "rdf_store/term_id.hpp"

namespace pathfinder::rdf_store {

/// An RDF term taken apart. All text is UTF-8, with no escapes.
struct Term {
  enum class Kind : std::uint8_t { kBlank, kIri, kLiteral, kTriple };

  Kind kind = Kind::kIri;
  /// The label without "_:", the IRI, the lexical form, or the whole text of a triple term.
  std::string value;
  std::string datatype;  ///< empty for xsd:string and for a literal with a language
  std::string language;  ///< with the base direction, if any, as in "ar--rtl"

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
// RDF 1.2 adds `"text"@ar--rtl` and `<<( subject predicate object )>>`.
// The dictionary holds terms as text and a path is made of it, so most output is a copy.

void append_text(const Term& term, std::string& out);
[[nodiscard]] std::string to_text(const Term& term);

/// Appends a lexical form with the four escapes, without the quotes.
void append_escaped(std::string_view lexical, std::string& out);

/// The inverse of `to_text`. Needs a text that it could have made.
[[nodiscard]] Term from_text(std::string_view text);

/// The parts of Term::language.
struct Language {
  explicit constexpr Language(std::string_view both) noexcept
      : tag(both.substr(0, both.find("--"))),
        direction(tag.size() < both.size() ? both.substr(tag.size() + 2) : std::string_view()) {}

  std::string_view tag;
  std::string_view direction;  ///< "ltr", "rtl" or empty
};

/// How deep triple terms may nest; one with none inside it has the depth 1.
inline constexpr std::size_t kMaxTripleNesting = 64;

/// Subject, predicate and object. Only the object can be a literal or a triple term.
using TripleTexts = std::array<std::string_view, 3>;

constexpr bool is_triple_text(std::string_view text) noexcept { return text.starts_with("<<"); }
constexpr bool is_iri_text(std::string_view text) noexcept {
  return text.starts_with('<') && !is_triple_text(text);
}

void append_triple_text(const TripleTexts& parts, std::string& out);

/// Views of `text`, which must be that of a triple term.
[[nodiscard]] TripleTexts split_triple_text(std::string_view text) noexcept;

}  // namespace pathfinder::rdf_store
