#include "query/optimiser/dataset.hpp"

#include <utility>

namespace pathfinder::query::optimiser {

using rdf_store::GraphSet;

Dataset resolve_dataset(const std::optional<algebra::Dataset>& described, bool union_default_graph,
                        QueryTerms& terms) {
  if (!described) {
    return {union_default_graph ? GraphSet::everything() : GraphSet::default_graph(),
            GraphSet::all_named()};
  }
  const auto graphs = [&](const std::vector<std::string>& iris) {
    std::vector<TermId> ids;
    ids.reserve(iris.size());
    for (const std::string& iri : iris) ids.push_back(terms.intern(rdf_store::Term::iri(iri)));
    return GraphSet::of(std::move(ids));
  };
  return {graphs(described->default_graphs),
          described->all_named ? GraphSet::all_named() : graphs(described->named_graphs)};
}

}  // namespace pathfinder::query::optimiser
