#pragma once

#include <vector>

#include "query/optimiser/lowering/draft.hpp"

namespace pathfinder::query::optimiser {

/// Needs a triple or a negated property set.
void add_scan(Draft& draft, const Atom& atom);
/// Needs a TripleTerm.
void add_triple_term(Draft& draft, const Atom& atom);

/// Takes the first atom, and those that close a cycle with it, if they can follow adjacency.
bool add_neighbours(Draft& draft, std::vector<Atom>& atoms);

/// Needs a path pattern or a repeated property path.
void add_path(Draft& draft, const Atom& atom, const Scope& scope);

}  // namespace pathfinder::query::optimiser
