#pragma once

#include <string>

#include "loader/reader.hpp"

namespace pathfinder::loader {

/// For the syntaxes in which a statement depends on what comes before it.
struct ParseOptions {
  RdfFormat format = RdfFormat::kTurtle;
  std::string base;  ///< may be empty
  PrefixHandler on_prefix;
  /// If set, it pays for what the parser remembers, such as prefixes and the terms of open
  /// brackets.
  support::MemoryBudget* budget = nullptr;
};

}  // namespace pathfinder::loader
