#pragma once

#include <vector>

#include "sparql/plan/atoms.hpp"
#include "sparql/plan/estimator.hpp"

namespace pathfinder::sparql::plan {

/// Sorts atoms into the order in which to join them to `rows` rows that bind `bound`.
///
/// The order is greedy: next comes the atom that gives the fewest rows for the least work. For a
/// join of usual size each atom is tried as the first, and the cheapest whole order wins.
void order_joins(std::vector<Atom>& atoms, const VariableSet& bound, double rows,
                 Estimator& estimator, const support::Cancellation& cancellation);

}  // namespace pathfinder::sparql::plan
