#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "query/values/query_terms.hpp"

namespace pathfinder::query {

/// The value that a JSON text stands for: a list, a map, a string, an xsd:integer, an xsd:double, a
/// boolean, or kNoTerm for null. Empty if it is no JSON, or nests too deep.
std::optional<TermId> from_json(std::string_view text, QueryTerms& terms,
                                QueryTerms::Scratch& scratch);

/// Appends any value as JSON, with the keys of a map in alphabetical order. A float has a point or
/// an exponent. What JSON lacks is a string: the IRI or label of a node, the text of a triple term,
/// and the lexical form of a path, a date or NaN.
void append_json(TermId value, QueryTerms& terms, std::string& out);

}  // namespace pathfinder::query
