#pragma once

#include <optional>
#include <vector>

#include "query/algebra/query.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/scope.hpp"

namespace pathfinder::sparql::syntax {

[[nodiscard]] algebra::Query translate_query(Syntax root, Request& request);

/// The dataset of a list of FROM or USING clauses; none if the list is empty.
[[nodiscard]] std::optional<algebra::Dataset> translate_dataset(const std::vector<Syntax>& clauses,
                                                                Request& request);

/// The variables that are written in `parts`, each once.
[[nodiscard]] std::vector<Variable> variables_of(const std::vector<Syntax>& parts, Scope& scope);

}  // namespace pathfinder::sparql::syntax
