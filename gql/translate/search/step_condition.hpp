#pragma once

#include "gql/translate/search/marked_path.hpp"
#include "query/algebra/pattern.hpp"

namespace pathfinder::gql::translate::search {

/// The clauses at the sites of each mark, and those on all edges or nodes. It has no imports yet.
algebra::StepCondition step_condition_of(const Outline& outline, const Placement& placement,
                                         const MarkedPath& marked, const Scope& scope);

}  // namespace pathfinder::gql::translate::search
