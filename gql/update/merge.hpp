#pragma once

#include "gql/update/graph_writer.hpp"
#include "gql/update/program.hpp"
#include "gql/update/workspace.hpp"

namespace pathfinder::gql::update {

/// Gives each row once for each match of the pattern, which is created if there is none. A row sees
/// all that the rows before it have done.
SavedRows merge(const Merge& step, SavedRows rows, Workspace& workspace, GraphWriter& writer);

}  // namespace pathfinder::gql::update
