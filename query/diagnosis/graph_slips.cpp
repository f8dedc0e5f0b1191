#include "query/diagnosis/graph_slips.hpp"

#include "query/functions/function_state.hpp"
#include "query/property_graph/property_graph.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::diagnosis {

void warn_of_graph_slips(const algebra::Query& query, functions::Environment& environment) {
  constexpr support::Place kWholeQuery;
  functions::FunctionState& context = environment.context();
  if (!context.warnings.wants(kWholeQuery)) return;
  const GraphRequirements required = find_graph_requirements(query);
  const rdf_store::Snapshot& snapshot = context.terms.snapshot();
  if (!required.labels.empty() && context.graph->graphs() == rdf_store::GraphSet::default_graph() &&
      snapshot.named_quads() > 0 && snapshot.named_quads() == snapshot.counts().quads) {
    return context.warnings.add(kWholeQuery,
                                "the default graph is empty: all triples are in named graphs",
                                "use --union-default-graph");
  }
  check_directions(required, check_values(required, environment), query.places, context);
}

}  // namespace pathfinder::query::diagnosis
