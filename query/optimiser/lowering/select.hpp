#pragma once

#include "query/optimiser/lowering/draft.hpp"

namespace pathfinder::query::optimiser {

/// A pattern and its solution modifiers. Needs a draft whose only row is that of the frame.
void add_select(Draft& draft, const algebra::Select& select, const Scope& scope);

void add_subquery(Draft& draft, const algebra::Select& select, const Scope& scope);

}  // namespace pathfinder::query::optimiser
