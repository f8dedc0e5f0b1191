#pragma once

#include "query/algebra/pattern.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/scope.hpp"

namespace pathfinder::sparql::syntax {

/// What variables and aggregates mean in an expression that is evaluated after GROUP BY.
class GroupedNames {
 public:
  virtual ~GroupedNames() = default;

  virtual Variable variable(Syntax token) = 0;
  /// The variable that holds the value of the aggregate. `has_fallback` as in algebra::Aggregate.
  virtual Variable aggregate(Syntax node, bool has_fallback) = 0;
};

/// Translates any node of an expression. Without `grouped`, an aggregate is an error.
[[nodiscard]] algebra::Expression translate_expression(Syntax node, Scope& scope,
                                                       GroupedNames* grouped = nullptr);

[[nodiscard]] algebra::Expression expression_of(Variable variable);

}  // namespace pathfinder::sparql::syntax
