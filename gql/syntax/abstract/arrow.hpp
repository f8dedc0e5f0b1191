#pragma once

#include "gql/syntax/abstract/reader.hpp"

namespace pathfinder::gql::syntax {

[[nodiscard]] ast::Arrow arrow(Syntax node, const Reader& reader);

}  // namespace pathfinder::gql::syntax
