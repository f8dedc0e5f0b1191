#pragma once

#include <memory>
#include <memory_resource>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "query/property_graph/name_resolver.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/graph_set.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {
class NodeTest;
}

namespace pathfinder::query {

struct GraphEdits;
class LiteralReader;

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

  /// From now on, what this says of an element takes the edits into account. `node_test` does not.
  void see(std::shared_ptr<const GraphEdits> edits);
  [[nodiscard]] bool sees_edits() const noexcept;
  /// Whether the statement has deleted it. It is then still a node or an edge, with no properties.
  bool is_deleted(TermId element);
  /// The sorted triples of a canonical subject, with one predicate or, for kNoTerm, with any.
  std::pmr::vector<rdf_store::TripleIds> triples_of(TermId subject, TermId predicate = kNoTerm);

  NameResolver& names();
  /// The name of a label, a type or a key.
  std::string name_of(TermId iri, NameResolver::Role role);

  [[nodiscard]] const rdf_store::GraphSet& graphs() const noexcept;
  rdf_store::NodeTest& node_test();
  LiteralReader& literals();

  bool is_node(TermId id);
  /// Whether it is an IRI, a blank node or a triple term. Of the values of a query, those are the
  /// nodes and the edges.
  bool is_element(TermId id);
  /// Whether it is a reifier or a triple term. Quicker than `edge`.
  bool is_edge(TermId id);
  /// The start, type and end, if it is a reifier or a triple term. Of a reifier of several triples,
  /// those of the first that is an edge.
  std::optional<rdf_store::TripleIds> edge(TermId id);

  /// IRIs, in the order of their ids.
  std::vector<TermId> labels(TermId node);
  /// Whether it would be shown as a label: it is an IRI of the store other than rdfs:Resource.
  bool is_label(TermId id);
  /// Whether a node has the label, or an edge the type.
  bool has_label(TermId element, TermId label);
  /// The value as a query sees it, or kNoTerm: what LiteralReader makes of its triple, or a list
  /// for several.
  TermId property(TermId element, TermId key, QueryTerms::Scratch& scratch);
  /// The value of each of its triples. Valid until the next call of this or of `property`.
  std::span<const TermId> values(TermId element, TermId key, QueryTerms::Scratch& scratch);
  /// In the order of the ids of their keys.
  std::vector<Property> properties(TermId element, QueryTerms::Scratch& scratch);
  /// What elementId gives.
  std::string element_id(TermId element);
  /// What id gives: that of its term, or for a triple term a hash that is above all of those.
  std::int64_t number_of(TermId element);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::query
