#pragma once

#include <cstddef>
#include <vector>

#include "gql/translate/search/outline.hpp"

namespace pathfinder::gql::translate::search {

/// A clause, and the slots that it reads.
struct PlacedClause {
  Clause clause;
  std::vector<std::size_t> slots;
};

/// Where each clause of a pattern is tested: as early as all that it reads is known.
struct Placement {
  /// Conditions on the ends alone, which mean the same after the search.
  std::vector<algebra::Expression> outside;
  /// By site: those that read only that node, or only that edge, the edge before it, and the nodes
  /// of the two.
  std::vector<std::vector<PlacedClause>> at_site;
  /// Conditions on each edge, and on each node after the first. Their only slot is that element.
  std::vector<Clause> on_edges;
  std::vector<Clause> on_nodes;
  std::vector<PlacedClause> on_path;  ///< the rest, which only a whole path can answer

  std::vector<const ast::Expression*> applied;  ///< as in SearchResult

  /// By site: whether a mark must show where it is matched.
  std::vector<bool> is_noted;
};

/// Places the clauses of the outline, and what the WHERE of the MATCH can add to the search. Fails
/// on a COST that is not that of one edge.
Placement place_clauses(const Outline& outline, const Search& search, const Scope& scope);

}  // namespace pathfinder::gql::translate::search
