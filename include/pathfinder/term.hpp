#pragma once

#include <array>
#include <string>
#include <vector>

#include "pathfinder/export.hpp"

namespace pathfinder {

/// An RDF term. All text is UTF-8, with no escapes.
struct Term {
  enum class Kind { kIri, kBlankNode, kLiteral, kTriple };

  Kind kind = Kind::kIri;
  /// The IRI, the label without "_:", or the lexical form. Of a triple term, its text in N-Triples,
  /// as in `<<( <urn:a> <urn:p> "b" )>>`.
  std::string value;
  std::string datatype;  ///< empty for a plain string and for a literal with a language
  std::string language;  ///< with the base direction, if any, as in "ar--rtl"

  /// The language without the base direction.
  [[nodiscard]] PATHFINDER_EXPORT std::string language_tag() const;
  /// "ltr", "rtl" or empty.
  [[nodiscard]] PATHFINDER_EXPORT std::string direction() const;
  /// The subject, the predicate and the object of a triple term. Throws for any other term.
  [[nodiscard]] PATHFINDER_EXPORT std::array<Term, 3> parts() const;

  friend bool operator==(const Term&, const Term&) = default;
};

/// One edge of a path, in walking order.
struct Step {
  Term from;
  Term predicate;
  Term to;
  bool inverse = false;  ///< the triple is (to, predicate, from)

  friend bool operator==(const Step&, const Step&) = default;
};

struct Path {
  Term start;
  std::vector<Step> steps;  ///< none in a path of length zero

  friend bool operator==(const Path&, const Path&) = default;
};

}  // namespace pathfinder
