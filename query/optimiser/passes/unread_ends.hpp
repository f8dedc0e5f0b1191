#pragma once

#include "query/algebra/plan/plan.hpp"

namespace pathfinder::query::optimiser {

/// Which ends of a search, one of the steps of `plan`, need not be told from other nodes.
[[nodiscard]] plan::PathSearch::UnreadEnds unread_ends(const plan::PathSearch& search,
                                                       plan::Plan& plan);

}  // namespace pathfinder::query::optimiser
