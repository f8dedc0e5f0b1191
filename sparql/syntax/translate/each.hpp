#pragma once

#include <memory>

#include "query/algebra/pattern.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/scope.hpp"

namespace pathfinder::sparql::syntax {

/// The EACH in the `brackets` of a path pattern. `before` is what its group holds so far.
[[nodiscard]] std::shared_ptr<const algebra::StepCondition> translate_each(
    Syntax brackets, const algebra::Group& before, Scope& outer);

}  // namespace pathfinder::sparql::syntax
