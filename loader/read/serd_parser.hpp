#pragma once

#include <string_view>

#include "loader/format.hpp"
#include "loader/statement.hpp"

namespace pathfinder::loader {

/// Parses one line of N-Triples or N-Quads, which may be blank. Throws Fault, and then has handled
/// nothing.
void parse_line_with_serd(RdfFormat format, std::string_view line, const StatementHandler& handler);

}  // namespace pathfinder::loader
