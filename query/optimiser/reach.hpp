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

}  // namespace pathfinder::query::optimiser
