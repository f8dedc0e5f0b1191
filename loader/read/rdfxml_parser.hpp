#pragma once

#include <string>

#include "loader/read/byte_source.hpp"
#include "loader/statement.hpp"

namespace pathfinder::loader {

/// Parses RDF/XML in the encoding that it declares. It opens no file and no connection, whatever
/// the document refers to. One document is parsed at a time in the whole process.
///
/// Throws a SyntaxError about `name`.
void parse_rdfxml(PeekableSource& source, const std::string& name, const std::string& base,
                  const StatementHandler& handler);

}  // namespace pathfinder::loader
