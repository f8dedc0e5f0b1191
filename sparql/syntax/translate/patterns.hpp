#pragma once

#include "query/algebra/pattern.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/scope.hpp"

namespace pathfinder::sparql::syntax {

/// Translates a `group`, or a `graphTemplate` that serves as one.
[[nodiscard]] algebra::Group translate_group(Syntax node, Scope& scope);

[[nodiscard]] algebra::Values translate_values(Syntax node, Scope& scope);

}  // namespace pathfinder::sparql::syntax
