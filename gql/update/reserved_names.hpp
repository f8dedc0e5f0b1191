#pragma once

#include <fmt/format.h>

#include <string_view>

#include "gql/syntax/ast.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::update {

/// Fails if the edge type or the property key `name` means a predicate whose triples are labels, or
/// name edges.
inline void refuse_if_reserved(std::string_view iri, const ast::Name& name,
                               const ast::Script& script) {
  namespace vocabulary = rdf_store::vocabulary;
  if (iri != vocabulary::kRdfType && iri != vocabulary::kRdfReifies) return;
  script.source->fail(name.place,
                      fmt::format("{} means <{}>, which can be no edge type or property key",
                                  support::excerpt(name.text), iri),
                      "choose another name; a label is set with SET n:Label");
}

}  // namespace pathfinder::gql::update
