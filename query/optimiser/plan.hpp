#pragma once

#include <optional>

#include "query/exec/operator.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// What is known about the rows at some point of a pipeline.
struct Shape {
  VariableSet certain;   ///< bound in every row
  VariableSet possible;  ///< bound in some row; includes `certain`
  VariableSet graphs;    ///< bound, in every row, to a named graph of the dataset
  double rows = 1;       ///< estimated, for one start
  double starts = 1;     ///< how often the pipeline is expected to run
  /// The only row is that of the substitution, so what comes next is evaluated alone.
  bool is_unit = false;
  bool may_restart = false;  ///< the pipeline may run more than once
  std::optional<Variable> sorted_by;

  void bind(const VariableSet& always, const VariableSet& sometimes) {
    certain |= always;
    possible |= always;
    possible |= sometimes;
  }
};

/// The variables to hash on, of those that a table has in common with the rows that search it.
inline VariableSet keys_between(const Shape& rows, const VariableSet& certain,
                                const VariableSet& possible) {
  VariableSet keys = rows.certain & certain;
  return keys.empty() ? rows.possible & possible : keys;
}

struct Plan {
  exec::OperatorPtr root;
  Shape shape;
};

/// The whole query, or the inside of an EXISTS or EACH: a place with one substitution.
struct Frame {
  exec::Substitution substitution;
  Shape shape;  ///< of the substitution's row
};

/// Where a pattern stands in the query.
struct Scope {
  const Frame* frame = nullptr;
  exec::ActiveGraph graph;
  LengthBounds bounds;  ///< from filters that every solution of the pattern will meet

  /// For a pattern whose solutions do not simply become those of the group around it.
  [[nodiscard]] Scope without_bounds() const { return {frame, graph, {}}; }
};

}  // namespace pathfinder::query::optimiser
