#pragma once

#include "loader/read/parse_options.hpp"
#include "loader/read/scanner.hpp"

namespace pathfinder::loader {

/// Parses Turtle or TriG 1.2, and hands over each statement as soon as its terms are known. Throws
/// Fault, maybe after handling a part of the bad statement.
void parse_turtle(Scanner scanner, const ParseOptions& options, const StatementHandler& handler);

}  // namespace pathfinder::loader
