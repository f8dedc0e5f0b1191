#pragma once

#include "query/values/path.hpp"
#include "query/values/query_terms.hpp"

namespace pathfinder::query {

/// The canonical id of what names the edge of a step: its reifier, or else its triple term.
/// kNoTerm if RDF allows no such triple; a path that is written as a literal can have such a step.
[[nodiscard]] TermId edge_of(const PathStep& step, QueryTerms& terms);

}  // namespace pathfinder::query
