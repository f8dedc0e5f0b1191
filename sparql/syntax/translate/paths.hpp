#pragma once

#include <span>

#include "query/algebra/pattern.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/scope.hpp"

namespace pathfinder::sparql::syntax {

/// Adds to `group` a property path or a path pattern for each object of `property`.
void translate_paths(Syntax property, const Node& subject, std::span<const Node> objects,
                     Scope& scope, algebra::Group& group);

}  // namespace pathfinder::sparql::syntax
