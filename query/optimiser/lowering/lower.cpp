#include "query/optimiser/lowering/lower.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "query/optimiser/lowering/select.hpp"

namespace pathfinder::query::optimiser {
namespace {

using Form = algebra::Query::Form;

plan::TripleVariables triple_output(plan::Plan& plan) {
  plan.output = {plan.hidden_variable("subject"), plan.hidden_variable("predicate"),
                 plan.hidden_variable("object")};
  return {plan.output[0], plan.output[1], plan.output[2]};
}

void add_construct(Draft& draft) {
  const auto& triples = draft.bench.query.construct_template;
  draft.push(
      plan::Construct{triples, draft.bench.query.template_terms, triple_output(draft.bench.plan)},
      static_cast<double>(triples.size()));
  // A repeated triple means the same graph, so a huge answer is better off with a few than failed.
  draft.push(plan::Distinct{.variables = draft.bench.plan.output, .may_forget = true});
}

void add_describe(Draft& draft, const Scope& scope) {
  Workbench& bench = draft.bench;
  std::vector<plan::Slot> resources;
  for (const std::string& iri : bench.query.described_iris) {
    resources.push_back(bench.atomiser.slot(rdf_store::Term::iri(iri)));
  }
  for (const Variable variable : bench.query.select.projection) {
    resources.push_back({.variable = variable});
  }
  // An IRI is described even if the pattern has no solution, so the empty one goes first.
  plan::Union both;
  both.branches.emplace_back();
  both.branches.push_back(std::exchange(draft.pipeline, {}));
  draft.push(std::move(both));
  draft.push(plan::Describe{std::move(resources), scope.graph.graphs, triple_output(bench.plan)});
}

}  // namespace

plan::Plan lower(const Planning& planning) {
  const algebra::Query& query = planning.query;
  plan::Plan plan(query.variables);
  Workbench bench(planning, plan);
  if (query.on_property_graph) {
    plan.property_graph = bench.dataset.default_graphs;
    planning.environment.use_property_graph(*plan.property_graph);
  }
  const Scope scope{&bench.outermost_frame, {bench.dataset.default_graphs, {}}};
  Draft draft(bench, *scope.frame);
  add_select(draft, query.select, scope);
  switch (query.form) {
    case Form::kSelect:
      plan.output = query.select.projection;
      break;
    case Form::kAsk:
      draft.push(plan::Slice{.limit = 1}, 1 / std::max(draft.shape.rows, 1.0));
      break;
    case Form::kConstruct:
      add_construct(draft);
      break;
    case Form::kDescribe:
      add_describe(draft, scope);
      break;
  }
  plan.root = std::move(draft.pipeline);
  return plan;
}

}  // namespace pathfinder::query::optimiser
