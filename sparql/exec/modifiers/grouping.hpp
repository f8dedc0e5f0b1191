#pragma once

#include <optional>
#include <vector>

#include "sparql/algebra/expression.hpp"
#include "sparql/exec/expressions.hpp"
#include "sparql/exec/operator.hpp"
#include "sparql/functions/evaluator.hpp"

namespace pathfinder::sparql::exec {

struct GroupingSpec {
  struct Aggregate {
    algebra::Aggregate definition;
    std::optional<functions::Evaluator> argument;  ///< empty for COUNT(*)
  };

  std::vector<Assignment> keys;  ///< with none, there is one group even if there are no rows
  std::vector<Aggregate> aggregates;
  std::vector<Variable> visible;  ///< what COUNT(DISTINCT *) compares
};

/// GROUP BY and aggregates. Groups come in order of first appearance.
OperatorPtr make_grouping(Context& context, OperatorPtr input, GroupingSpec spec);

}  // namespace pathfinder::sparql::exec
