#pragma once

#include <span>
#include <vector>

#include "gql/update/graph_writer.hpp"
#include "gql/update/program.hpp"
#include "gql/update/workspace.hpp"

namespace pathfinder::gql::update {

/// Does the actions for the workspace's row in hand, in order. Each sees those before it.
void perform(std::span<const Action> actions, Workspace& workspace, GraphWriter& writer);

/// The variables that they read before they bind them.
[[nodiscard]] std::vector<Variable> inputs_of(std::span<const Action> actions);

/// The canonical id of the node that `value` is. Fails if it is null, deleted, or no node.
TermId require_node(TermId value, Place place, Workspace& workspace);

}  // namespace pathfinder::gql::update
