#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gql/translate/scope.hpp"

namespace pathfinder::gql::translate {

/// A part of a path pattern that takes a path search: all of one that has a selector, or else one
/// quantified edge, one subpath that is quantified or has alternatives, or one arrow.
struct Search {
  /// Without the nodes at either end that stand outside any subpath; those are the caller's.
  std::span<const ast::PathElement> elements;
  pathmodes::Mode mode;
  Variable from{};
  Variable to{};
  /// The MATCH has different edges throughout. So the mode's WALK keeps only trails.
  bool has_different_edges = false;
  /// The named path and the WHERE of the MATCH, if there are such; the caller applies the WHERE.
  const ast::Name* path_name = nullptr;
  bool is_whole_path = false;  ///< the elements are all of the path pattern
  const ast::Expression* where = nullptr;
  bool is_function = false;  ///< shortestPath or allShortestPaths
  support::Place place;
};

struct SearchResult {
  Variable path{};                 ///< from `from` to `to`
  std::vector<std::string> types;  ///< the IRIs that its edges can have; empty for any
  std::optional<Variable> cost{};  ///< the sum of COST, if it has one
  /// The conjuncts of the WHERE that the search has seen to, and the caller need not apply.
  std::vector<const ast::Expression*> applied{};
};

/// Adds the search to `group`, which is that of the MATCH, and its variables to `scope`. The scope
/// has the ends, the outer variables, and those that the group so far binds.
SearchResult add_search(const Search& search, algebra::Group& group, Scope& scope);

}  // namespace pathfinder::gql::translate
