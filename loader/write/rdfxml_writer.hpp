#pragma once

#include <memory>

#include "loader/writer.hpp"

namespace pathfinder::loader {

/// Flat RDF/XML: an `rdf:Description` for each run of statements with one subject.
///
/// Raptor's writer is not used: it copies an rdf:XMLLiteral into the document as markup, and drops
/// the statements that it cannot write.
std::unique_ptr<RdfWriter> make_rdfxml_writer(support::Output& output);

}  // namespace pathfinder::loader
