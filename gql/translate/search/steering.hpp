#pragma once

#include "gql/translate/search/trials.hpp"

namespace pathfinder::gql::translate::search {

/// Adds to the search what the WHERE of the MATCH asks of each node or edge, where that leaves the
/// answer as it is. For shortestPath it adds all that the WHERE says of the path.
void steer_by_where(const Outline& outline, const Search& search, Trials& trials,
                    Placement& placement);

}  // namespace pathfinder::gql::translate::search
