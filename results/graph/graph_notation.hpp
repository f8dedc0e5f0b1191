#pragma once

#include <memory_resource>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "query/property_graph/property_graph.hpp"
#include "results/graph/scalar.hpp"
#include "results/query_names.hpp"
#include "results/text/escapes.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::results {

/// How one format spells the values of a property graph: null, scalars, lists and maps, and nodes,
/// edges and paths with their labels and properties.
///
/// It reads those from the answer's graph, so it is for the thread that pulls the answer. A SPARQL
/// answer has none, and may draw on any graph of the store; they are then all read.
class GraphNotation {
 public:
  GraphNotation(const GraphNotation&) = delete;
  GraphNotation& operator=(const GraphNotation&) = delete;
  virtual ~GraphNotation() = default;

  /// Takes any id of the answer's current batch; kNoTerm is null.
  void append(TermId value, Text& out);

 protected:
  using Role = query::NameResolver::Role;
  /// Keys and values, in the order of the keys.
  using Entries = std::pmr::vector<std::pair<Text, TermId>>;

  /// `comma` stands between the items of a list or a map. All three outlive this.
  GraphNotation(Answer& answer, support::MemoryBudget& budget, std::string_view comma);

  virtual void append_scalar(const Scalar& scalar, Text& out) = 0;
  /// With what stands between a key and its value.
  virtual void append_key(std::string_view key, Text& out) = 0;
  virtual void append_node(TermId node, Text& out) = 0;
  virtual void append_edge(TermId edge, const rdf_store::TripleIds& triple, Text& out) = 0;
  virtual void append_path(PathView path, Text& out) = 0;

  /// Of a path, in which RDF allows a literal too.
  void append_path_node(TermId node, Text& out);
  void append_path_edge(const query::PathStep& step, Text& out);
  /// In braces.
  void append_entries(const Entries& entries, Text& out);

  /// In alphabetical order.
  std::pmr::vector<Text> labels_of(TermId node);
  Entries properties_of(TermId element);

  [[nodiscard]] query::PropertyGraph& graph() noexcept { return graph_; }
  [[nodiscard]] QueryTerms& terms() noexcept { return terms_; }

 private:
  void append_value(TermId value, Text& out);
  void append_list(TermId list, Text& out);
  void append_map(TermId map, Text& out);
  void append_literal(const TermParts& literal, Text& out);
  void append_element(TermId element, Text& out);
  void append_copy_of(PathView path, Text& out);

  QueryTerms& terms_;
  const support::Cancellation& cancellation_;
  support::MemoryBudget& budget_;
  std::string_view comma_;
  std::optional<query::PropertyGraph> own_graph_;
  query::PropertyGraph& graph_;
  QueryTerms::Scratch scratch_;
  /// There a path literal is only text, or a node that holds a path through itself would not end.
  bool in_element_ = false;

  /// Reading a node takes seeks, and rows have the same nodes again and again.
  support::HashMap<TermId, Text> spelled_nodes_;
  std::size_t spelled_bytes_ = 0;
};

}  // namespace pathfinder::results
