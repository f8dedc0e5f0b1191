#include "query/optimiser/lowering/draft.hpp"
#include "query/optimiser/conditions.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <variant>

namespace pathfinder::query::optimiser {

VariableSet keys_between(const Shape& rows, const VariableSet& certain,
                         const VariableSet& possible) {
  VariableSet keys = rows.certain & certain;
  return keys.empty() ? rows.possible & possible : keys;
}

Shape frame_for(Shape rows) {
  rows.starts = std::max(rows.starts * rows.rows, 1.0);
  rows.rows = 1;
  rows.is_unit = true;
  rows.may_restart = true;
  return rows;
}

Workbench::Workbench(const Planning& planning, plan::Plan& written)
    : Planning(planning),
      plan(written),
      dataset(resolve_dataset(options.dataset ? options.dataset : query.dataset,
                              options.union_default_graph, terms)),
      atomiser(plan, terms, dataset),
      estimator(terms, query.on_property_graph) {}

void Draft::push(plan::Step::Action action, double fanout) {
  bench.cancellation.check();
  shape.rows = std::min(shape.rows * fanout, kMostRows);
  shape.is_unit = false;
  pipeline.steps.push_back({std::move(action), shape.rows, {}});
}

Draft Draft::branch() const {
  Draft inner(bench, shape);
  inner.shape.starts = std::max(shape.starts * shape.rows, 1.0);
  inner.shape.rows = 1;
  inner.shape.may_restart |= !shape.is_unit;
  return inner;
}

double Draft::fanout_of(const algebra::Element& element) const {
  // An estimate costs as much as a look-up itself, and no choice hangs on that of a query's only
  // pattern, if it is a look-up or a search. It is made only to be shown.
  const auto& where = bench.query.select.where.elements;
  const bool is_only = where.size() == 1 && &element == where.data() && shape.is_unit &&
                       std::ranges::none_of(bench.query.select.where.filters, has_exists);
  if (!bench.options.timed && is_only) {
    const auto* triple = std::get_if<algebra::Triple>(&element.value);
    const bool is_scan = triple != nullptr && std::holds_alternative<Variable>(triple->subject);
    if (!is_scan && !std::holds_alternative<algebra::Values>(element.value)) return 1;
  }
  return bench.estimator.of(element, shape.possible).rows;
}

void Draft::name_graph(const Scope& scope) {
  const std::optional<Variable> name = scope.graph.name;
  if (!name || shape.graphs.contains(*name)) return;
  push(plan::GraphNames{{.variable = *name}, scope.graph.graphs});
  shape.bind({*name}, {});
  shape.graphs.insert(*name);
}

void add_frame(Draft& draft, const Scope& scope,
               const std::function<void(Draft&, const Scope&)>& add) {
  const Shape frame = frame_for(draft.shape);
  Draft inner(draft.bench, frame);
  add(inner, {&frame, scope.graph});
  plan::Union each{.is_frame = true};
  each.branches.push_back(std::move(inner.pipeline));
  draft.push(std::move(each), inner.shape.rows);
  draft.shape.bind(inner.shape.certain, inner.shape.possible);
}

}  // namespace pathfinder::query::optimiser
