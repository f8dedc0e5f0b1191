#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "loader/bulk/stored_graph.hpp"

namespace pathfinder::loader {

/// Holds the rows of a table against what the store has under their ids. Terms are given as text.
/// For one thread.
class StoredIds {
 public:
  /// `graph` is as in LoadOptions. `base` must outlive this.
  StoredIds(const rdf_store::Snapshot& base, const std::string& graph) : graph_(base, graph) {}

  /// Turns to a node or an edge, or returns false if the store does not know it. The rest need one.
  bool seek(std::string_view id);

  /// The text of a triple term that it reifies, unless it reifies `triple` or nothing.
  [[nodiscard]] std::optional<std::string> other_edge(
      const std::array<std::string_view, 3>& triple);

  /// Whether it has values for the predicate of a column, and `literal` is none of them.
  [[nodiscard]] bool has_other_value(std::size_t column, std::string_view predicate,
                                     std::string_view literal);

 private:
  StoredGraph graph_;
  rdf_store::TermId id_ = rdf_store::kNoTerm;
  std::vector<std::optional<rdf_store::TermId>> predicates_;  ///< by column; kNoTerm if unknown
};

}  // namespace pathfinder::loader
