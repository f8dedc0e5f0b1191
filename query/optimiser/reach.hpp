#pragma once

#include "query/algebra/path.hpp"
#include "query/values/query_terms.hpp"

namespace pathfinder::query::optimiser {

/// About how many nodes `path` leads to from `start`, or with `backwards` from how many it leads to
/// `start`, in all graphs together.
///
/// Statistics cannot tell: one class has no subclass and the next has a million. So this follows
/// the path from a sample of each level, for a few hundred seeks at most. A small answer is exact.
double estimate_reach(QueryTerms& terms, TermId start, const algebra::Path& path, bool backwards);

// A hierarchy spreads out in one direction only. A relation such as `:knows` does so in both, and
// then has a giant component: a core of nodes through which most sources lead to most targets. A
// sample cannot measure that, since it ends too soon or misses the hubs, but it can recognise it.

/// A closure that leads to more nodes than this from one has spread.
inline constexpr double kWideReach = 200;

/// Whether `repeat` spreads from `start`, or still grows after a hundred seeks. A node from which
/// it does so in both directions is in a giant component. Needs a path of the kind kRepeat.
bool spreads_from(QueryTerms& terms, TermId start, const algebra::Path& repeat, bool backwards);

/// Whether `repeat` spreads from a few of its sources, and back from where it has led. Needs a path
/// of the kind kRepeat.
bool has_giant_component(QueryTerms& terms, const algebra::Path& repeat);

}  // namespace pathfinder::query::optimiser
