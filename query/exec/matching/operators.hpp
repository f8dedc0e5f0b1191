#pragma once

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// The operators that read the store's triples.

OperatorPtr make_scan(Wiring wiring, const plan::Scan& step);
OperatorPtr make_triple_terms(Wiring wiring, const plan::TripleTerms& step);

/// From the store's statistics.
OperatorPtr make_predicate_counts(Wiring wiring, const plan::PredicateCounts& step);

/// A merge join while the subjects ascend. Otherwise it seeks for each until that has cost what
/// reading all the matches would, and from then on looks the subject up among those.
OperatorPtr make_membership(Wiring wiring, const plan::Membership& step);

/// An index join, a column at a time, which moves from seeks to the store's cached arrays once that
/// pays. Needs `step.is_expansion()`.
OperatorPtr make_expansion(Wiring wiring, const plan::Neighbours& step);
OperatorPtr make_has_neighbour(Wiring wiring, const plan::HasNeighbour& step);

/// Its work is bounded by the shortest list of neighbours, so the pairs of a cyclic pattern that do
/// not close are never listed.
OperatorPtr make_leapfrog_join(Wiring wiring, const plan::Neighbours& step);

OperatorPtr make_graph_names(Wiring wiring, const plan::GraphNames& step);

}  // namespace pathfinder::query::exec
