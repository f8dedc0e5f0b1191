#pragma once

#include <optional>
#include <vector>

#include "query/algebra/expression.hpp"
#include "query/exec/expressions.hpp"
#include "query/exec/operator.hpp"
#include "query/functions/evaluator.hpp"

namespace pathfinder::query::exec {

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
OperatorPtr make_grouping(ThreadContext& context, OperatorPtr input, GroupingSpec spec);

}  // namespace pathfinder::query::exec
