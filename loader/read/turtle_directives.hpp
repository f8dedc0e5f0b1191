#pragma once

#include "loader/read/scanner.hpp"
#include "loader/read/turtle_terms.hpp"
#include "loader/reader.hpp"

namespace pathfinder::loader {

/// If a prefix, a base or a version is declared ahead, with `@` or without, reads that, applies it
/// to `terms` and returns true. Throws Fault.
bool read_directive(Scanner& scanner, TurtleTerms& terms, const PrefixHandler& on_prefix);

}  // namespace pathfinder::loader
