#pragma once

#include "query/algebra/pattern.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/scope.hpp"

namespace pathfinder::sparql::syntax {

/// Translates the WHERE clause and the modifiers of a query of any form, and its SELECT clause if
/// it has one. `scope` has the variables of the result.
[[nodiscard]] algebra::Select translate_select(Syntax query, Scope& scope);

/// Only the variables that it projects are those of `outer`.
[[nodiscard]] algebra::Subquery translate_subquery(Syntax subquery, Scope& outer);

}  // namespace pathfinder::sparql::syntax
