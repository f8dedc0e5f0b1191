#pragma once

#include "query/values/query_terms.hpp"

/// Which terms RDF allows in which position of a triple. Ids may be loose, but not kNoTerm.
namespace pathfinder::query {

/// Whether it is an IRI or a blank node, as a subject and the name of a graph must be.
inline bool is_resource(TermId id, QueryTerms& terms) {
  return !QueryTerms::is_triple(id) && !terms.text(id).starts_with('"');
}

inline bool is_rdf_triple(const rdf_store::TripleIds& ids, QueryTerms& terms) {
  return is_resource(ids[0], terms) && rdf_store::is_iri_text(terms.text(ids[1]));
}

}  // namespace pathfinder::query
