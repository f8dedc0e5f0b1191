#pragma once

#include "gql/update/workspace.hpp"

namespace pathfinder::gql::update {

/// The canonical literal that holds `value` as a property; kNoTerm for null. Fails at `place` if
/// the value has a node, an edge or a path in it, or a map while `takes_maps` is false.
TermId literal_of(TermId value, bool takes_maps, Place place, Workspace& workspace);

}  // namespace pathfinder::gql::update
