#pragma once

#include <string>

#include "loader/read/scanner.hpp"
#include "loader/reader.hpp"

namespace pathfinder::loader {

struct TurtleOptions {
  RdfFormat format = RdfFormat::kTurtle;  ///< or TriG
  std::string base;
  PrefixHandler on_prefix;
  /// If set, it pays for the prefixes and for the terms that open brackets hold.
  support::MemoryBudget* budget = nullptr;
};

/// Parses Turtle or TriG 1.2, and hands over each statement as soon as its terms are known. Throws
/// Fault, maybe after handling a part of the bad statement.
void parse_turtle(Scanner scanner, const TurtleOptions& options, const StatementHandler& handler);

}  // namespace pathfinder::loader
