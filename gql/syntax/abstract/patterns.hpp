#pragma once

#include "gql/syntax/abstract/reader.hpp"

namespace pathfinder::gql::syntax {

[[nodiscard]] ast::Match graph_pattern(Syntax node, Reader& reader);

[[nodiscard]] ast::PathPattern path_pattern(Syntax node, Reader& reader);

/// Of each child that is a `pathPattern`.
[[nodiscard]] std::vector<ast::PathPattern> path_patterns(Syntax parent, Reader& reader);

/// Takes a `barePattern`, a `pathFunction` or a `patternComprehension`.
[[nodiscard]] ast::Match lone_pattern(Syntax node, Reader& reader);

}  // namespace pathfinder::gql::syntax
