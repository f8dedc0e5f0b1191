#pragma once

#include <string_view>

#include "results/graph/graph_notation.hpp"

namespace pathfinder::results {

/// Spells values for people, as Cypher shells do: `(:Person {name: "Joe"})-[:knows]->(:Person)`.
/// Nothing in the text is obeyed by a terminal.
class CypherNotation final : public GraphNotation {
 public:
  CypherNotation(Answer& answer, support::MemoryBudget& budget);

  /// What stands for a step of a path between its nodes, without the arrow.
  using GraphNotation::append_path_edge;

 private:
  void append_scalar(const Scalar& scalar, Text& out) override;
  void append_key(std::string_view key, Text& out) override;
  void append_node(TermId node, Text& out) override;
  void append_edge(TermId edge, const rdf_store::TripleIds& triple, Text& out) override;
  void append_path(PathView path, Text& out) override;

  bool is_known_by_iri(TermId node);

  ShortForm short_form_;
};

}  // namespace pathfinder::results
