#pragma once

#include <span>
#include <vector>

#include "query/optimiser/atoms.hpp"
#include "query/optimiser/estimator.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::query::optimiser {

using AtomIterator = std::vector<Atom>::iterator;

/// Moves the atoms that are connected to the first, through variables other than `bound`, to the
/// front of the range, and returns where they end.
AtomIterator gather_component(AtomIterator begin, AtomIterator end, const VariableSet& bound);

/// Sorts atoms into the order in which to join them to `rows` rows that bind `bound`.
///
/// Each connected part is ordered by itself, and the part with the fewest rows goes first. Within a
/// part the order is greedy: next comes the atom that gives the fewest rows for the least work. For
/// a join of usual size each atom is tried as the first, and the cheapest whole order wins. If
/// that has a product, one that puts products off is tried too.
///
/// Where the order would search a closure with an end that it could have bound first, the closure
/// is sampled, and the atoms are ordered again if it has a giant component.
///
/// `filters` are the conditions that have no place yet. Each is taken to follow the atom that binds
/// the last of its variables. An atom that shares no variable with those before it, and has a
/// filter of its own, is taken to be evaluated and filtered once, and kept in a table.
void order_joins(std::vector<Atom>& atoms, const VariableSet& bound, double rows,
                 std::span<const algebra::Expression* const> filters, Estimator& estimator,
                 const support::Cancellation& cancellation);

}  // namespace pathfinder::query::optimiser
