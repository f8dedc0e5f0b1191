#pragma once

#include <array>
#include <optional>

#include "query/algebra/pattern.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/request.hpp"

/// What all places share that may hold a `tripleTerm` or a `reifiedTriple`.
namespace pathfinder::sparql::syntax {

/// The subject, the predicate and the object of either. Refuses what the grammar lets in too much:
/// a list, a blank node with properties, and a reified triple in a triple term.
[[nodiscard]] std::array<Syntax, 3> parts_of(Syntax triple, const Request& request);

/// The same for a triple term that is a value, as in an expression or in VALUES. That holds no
/// blank node, and its subject is an IRI or a variable.
[[nodiscard]] std::array<Syntax, 3> parts_of_value(Syntax triple_term, const Request& request);

/// Refuses a triple term with this object if it would nest too deep.
void limit_nesting(Syntax object, const Request& request);

/// The triple term, if all its parts are terms that RDF allows in their places.
[[nodiscard]] std::optional<rdf_store::Term> as_triple_term(const algebra::Triple& parts);

/// Of an IRI, a literal, or a triple term made of those.
[[nodiscard]] rdf_store::Term translate_constant(Syntax node, Request& request);

}  // namespace pathfinder::sparql::syntax
