#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/graph_estimator.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

void simplify(Step& step, const Mentions& mentions, bool has_parallel_edges) {
  Edges& edges = *step.as<Edges>();
  const algebra::EdgeMatch& match = *edges.match;
  if (!mentions.is_private(match.reifier)) return;
  for (rdf_store::EdgeSet& set : edges.sets) {
    if (!has_parallel_edges) set.reifiers.reset();
  }
  if (!edges.is_expansion() || match.backwards || match.types.size() != 1 ||
      !mentions.is_private(match.type))
    return;
  step.action = Neighbours{{{edges.near(), edges.sets.front()}}, edges.far()};
}

}  // namespace

void plain_edges(Plan& plan, const Planning& planning) {
  if (!plan.property_graph) return;
  const Mentions mentions(plan);
  const rdf_store::Counts reified = GraphEstimator(planning.terms).reifications();
  for_each_pipeline(plan.root, [&](Pipeline& pipeline) {
    for (Step& step : pipeline.steps) {
      if (step.is<Edges>()) simplify(step, mentions, reified.quads > reified.objects);
    }
  });
}

}  // namespace pathfinder::query::optimiser
