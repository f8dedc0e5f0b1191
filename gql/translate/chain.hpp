#pragma once

#include <deque>
#include <span>
#include <vector>

#include "gql/syntax/ast.hpp"

namespace pathfinder::gql::translate {

/// A path pattern as nodes with links between them. It points into the pattern.
struct Chain {
  /// The patterns that one node must fit; there may be none.
  using Junction = std::vector<const ast::NodePattern*>;
  /// One edge, or elements that take a search.
  struct Link {
    const ast::EdgePattern* edge = nullptr;
    std::span<const ast::PathElement> elements;
  };

  std::vector<Junction> junctions;  ///< one more than the links
  std::vector<Link> links;
  /// Conditions inside the pattern that can be tested outside its searches.
  std::vector<const ast::Expression*> conditions;
  std::deque<ast::NodePattern> made_up;  ///< for `junctions`
};

/// With a selector, or a restrictor on nodes, all between the ends is one link.
Chain chain_of(const ast::PathPattern& pattern);

/// Whether it names a restrictor anywhere, or has an arrow.
bool has_own_restrictor(const ast::PathPattern& pattern);

}  // namespace pathfinder::gql::translate
