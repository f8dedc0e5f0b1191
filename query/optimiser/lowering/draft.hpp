#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "query/optimiser/atoms.hpp"
#include "query/optimiser/dataset.hpp"
#include "query/optimiser/estimator.hpp"
#include "query/optimiser/planning.hpp"

namespace pathfinder::query::optimiser {

/// What is known about the rows at some point of a pipeline.
struct Shape {
  VariableSet certain;   ///< bound in every row
  VariableSet possible;  ///< bound in some row; includes `certain`
  VariableSet graphs;    ///< bound, in every row, to a named graph of the dataset
  double rows = 1;       ///< estimated, for one seed
  double starts = 1;     ///< how many seeds the pipeline is expected to get
  /// The only row is that of the frame, so what comes next is evaluated alone.
  bool is_unit = false;
  bool may_restart = false;  ///< the pipeline may get more than one seed

  void bind(const VariableSet& always, const VariableSet& sometimes) {
    certain |= always;
    possible |= always;
    possible |= sometimes;
  }
};

/// The variables to hash on, of those that a table has in common with the rows that search it.
VariableSet keys_between(const Shape& rows, const VariableSet& certain,
                         const VariableSet& possible);

/// The shape of a frame that is entered with each of `rows`.
Shape frame_for(Shape rows);

/// What all the pipelines of one plan share while they are written.
struct Workbench : Planning {
  Workbench(const Planning& planning, plan::Plan& written);

  plan::Plan& plan;
  const Dataset dataset;
  Atomiser atomiser;
  Estimator estimator;
  const Shape outermost_frame{.is_unit = true};
  std::vector<std::shared_ptr<const plan::RemoteCall>> remote_calls;  ///< all so far
  std::vector<std::size_t> mentions;  ///< in the query, by variable; counted on first use
};

/// Where a pattern stands in the query.
struct Scope {
  /// Of the row that EXISTS or EACH puts into the pattern; for a whole query, the empty solution.
  const Shape* frame = nullptr;
  plan::ActiveGraph graph;
};

/// A pipeline that is being written.
///
/// Each `add_` function of this folder appends steps to one, so that it gives the join of its rows
/// so far with some pattern. The bindings of those rows are passed into the pattern where that is
/// right (sideways.hpp) and cheaper; otherwise the pattern is evaluated alone and hashed.
struct Draft {
  Draft(Workbench& workbench, Shape seed) : bench(workbench), shape(std::move(seed)) {}

  /// Appends a step that makes about `fanout` rows of each.
  void push(plan::Step::Action action, double fanout = 1);
  /// A pipeline that is seeded with each row of this one.
  [[nodiscard]] Draft branch() const;
  /// About how many rows `element` makes of each row.
  [[nodiscard]] double fanout_of(const algebra::Element& element) const;
  /// Binds the name of the active graph, if it is a variable that no scan has bound.
  void name_graph(const Scope& scope);
  [[nodiscard]] bool optimises() const noexcept { return bench.options.optimise; }

  Workbench& bench;
  plan::Pipeline pipeline;
  Shape shape;
};

/// Runs what `add` writes once for each row of `draft`, as a frame.
void add_frame(Draft& draft, const Scope& scope,
               const std::function<void(Draft&, const Scope&)>& add);

}  // namespace pathfinder::query::optimiser
