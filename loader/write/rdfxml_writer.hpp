#pragma once

#include <memory>

#include "loader/writer.hpp"

namespace pathfinder::loader {

/// Flat RDF/XML: an `rdf:Description` for each run of statements with one subject.
/// An element that needs RDF 1.2 says so itself, so other data gives a document of RDF 1.1.
std::unique_ptr<RdfWriter> make_rdfxml_writer(support::Output& output);

}  // namespace pathfinder::loader
