#pragma once

#include "query/values/query_terms.hpp"

namespace pathfinder::query {

/// The only term of which elementId, or id, can give `value`; else kNoTerm. It need not be a node
/// or an edge. `value` may be any term. The id of an edge with no reifier does not lead back to it.
[[nodiscard]] TermId term_with_element_id(TermId value, QueryTerms& terms);
[[nodiscard]] TermId term_with_number(TermId value, QueryTerms& terms);

}  // namespace pathfinder::query
