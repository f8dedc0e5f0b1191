#pragma once

#include "gql/syntax/abstract/reader.hpp"

/// What patterns and the arrow share: path modes and repetition.
namespace pathfinder::gql::syntax {

[[nodiscard]] pathmodes::Mode path_mode(Syntax node, const Reader& reader);

/// Takes a `repeat`, or the `lengths` of an edge.
[[nodiscard]] ast::Quantifier quantifier(Syntax node, const Reader& reader);

}  // namespace pathfinder::gql::syntax
