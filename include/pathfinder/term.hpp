#pragma once

#include <string>
#include <vector>

namespace pathfinder {

/// An RDF term. All text is UTF-8, with no escapes.
struct Term {
  enum class Kind { kIri, kBlankNode, kLiteral };

  Kind kind = Kind::kIri;
  std::string value;     ///< the IRI, the label without "_:", or the lexical form
  std::string datatype;  ///< empty for a plain string and for a literal with a language
  std::string language;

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
