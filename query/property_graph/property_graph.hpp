#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "query/property_graph/name_resolver.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/graph_set.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query {

/// The triples of some graphs, read as a property graph (docs/gql.md). For one thread.
///
/// A node is its IRI or blank node. An edge is its reifier, or else its triple term. Any call takes
/// any id, and may throw what `budget` and `cancellation` do.
class PropertyGraph {
 public:
  struct Property {
    TermId key;  ///< the predicate
    TermId value;
  };

  /// Cheap. The references outlive this.
  PropertyGraph(QueryTerms& terms, rdf_store::GraphSet graphs, support::MemoryBudget& budget,
                const support::Cancellation& cancellation);
  ~PropertyGraph();

  NameResolver& names();
  /// The name of a label, a type or a key.
  std::string name_of(TermId iri, NameResolver::Role role);

  bool is_node(TermId id);
  /// The start, type and end, if it is a reifier or a triple term.
  std::optional<rdf_store::TripleIds> edge(TermId id);

  /// IRIs, in the order of their ids.
  std::vector<TermId> labels(TermId node);
  /// The value as a query sees it, or kNoTerm: with no language tag, a number in its canonical
  /// form, rdf:JSON as a list or a map, and several triples as a list.
  TermId property(TermId element, TermId key, QueryTerms::Scratch& scratch);
  std::vector<Property> properties(TermId element, QueryTerms::Scratch& scratch);
  /// What elementId gives.
  std::string element_id(TermId element);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::query
