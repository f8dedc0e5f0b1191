#pragma once

#include <string>

#include "loader/read/byte_source.hpp"
#include "loader/read/parse_options.hpp"
#include "loader/statement.hpp"

namespace pathfinder::loader {

/// Parses RDF/XML 1.2, as `read_xml` reads it. Throws a SyntaxError about `name`.
void parse_rdfxml(PeekableSource& source, const std::string& name, const ParseOptions& options,
                  const StatementHandler& handler);

}  // namespace pathfinder::loader
