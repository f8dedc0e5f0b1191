#pragma once

#include "gql/translate/clauses.hpp"

namespace pathfinder::gql::translate {

/// WITH and RETURN.
void add_projection(const ast::Projection& projection, support::Place place, Block& block);

}  // namespace pathfinder::gql::translate
