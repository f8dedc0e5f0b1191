#include "query/optimiser/lowering/tables.hpp"

#include <algorithm>
#include <utility>

#include "query/algebra/scope.hpp"

namespace pathfinder::query::optimiser {

std::pair<plan::TableSide, Shape> side_of(const Draft& draft, const VariableSet& mentioned,
                                          const Scope& scope, const AddPattern& add_pattern) {
  // What does not depend on the row that EXISTS is testing is built once for all of them.
  const VariableSet& substituted = scope.frame->possible;
  const bool correlated =
      mentioned.meets(substituted) || (scope.graph.name && substituted.contains(*scope.graph.name));
  const Shape& frame = correlated ? *scope.frame : draft.bench.outermost_frame;
  Draft alone(draft.bench, frame);
  add_pattern(alone, {&frame, scope.graph});

  // A substituted variable has one value on both sides, and tells no rows apart.
  const VariableSet columns = alone.shape.possible - frame.certain;
  VariableSet keys = keys_between(draft.shape, alone.shape.certain & columns, columns);
  return {plan::TableSide{std::move(alone.pipeline), correlated, columns, std::move(keys)},
          std::move(alone.shape)};
}

void add_hashed(Draft& draft, const VariableSet& mentioned, const Scope& scope,
                const AddPattern& add_pattern) {
  auto [side, shape] = side_of(draft, mentioned, scope, add_pattern);
  const double fanout = side.keys.empty() ? shape.rows : std::min(shape.rows, 1.0);
  draft.push(plan::HashJoin{std::move(side)}, fanout);
  draft.shape.bind(shape.certain, shape.possible);
  draft.shape.graphs |= shape.graphs;
}

void add_values(Draft& draft, const algebra::Element& element) {
  const auto& values = std::get<algebra::Values>(element.value);
  const VariableSet variables(values.variables);
  const VariableSet certain = always_bound(element);
  draft.push(plan::Table{&values, keys_between(draft.shape, certain, variables)},
             draft.fanout_of(element));
  draft.shape.bind(certain, variables);
}

}  // namespace pathfinder::query::optimiser
