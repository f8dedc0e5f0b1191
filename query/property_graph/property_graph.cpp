#include "query/property_graph/property_graph.hpp"

namespace pathfinder::query {

class PropertyGraph::Impl {};

PropertyGraph::PropertyGraph(QueryTerms&, rdf_store::GraphSet, support::MemoryBudget&,
                             const support::Cancellation&) {}

PropertyGraph::~PropertyGraph() = default;

}  // namespace pathfinder::query
