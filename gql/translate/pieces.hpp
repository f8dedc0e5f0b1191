#pragma once

#include <span>
#include <variant>
#include <vector>

#include "gql/translate/search.hpp"
#include "gql/translate/typed.hpp"
#include "query/algebra/pattern.hpp"

namespace pathfinder::gql::translate {

struct MatchedEdge : algebra::EdgeMatch {
  bool points_left = false;  ///< the path follows it from `to` to `from`
};

/// What a link of a chain has matched: one edge, or the path of a search.
using Piece = std::variant<MatchedEdge, SearchResult>;

/// The edge as a value.
algebra::Expression edge_of(const algebra::EdgeMatch& edge);

/// The path that starts at `start` and takes the pieces in turn. `nodes[i]` is the node after piece
/// i.
algebra::Expression path_of(Variable start, std::span<const Piece> pieces,
                            std::span<const Variable> nodes);

/// Adds the conditions that no two of the pieces share an edge.
void require_different_edges(std::span<const Piece> pieces,
                             std::vector<algebra::Expression>& filters);

}  // namespace pathfinder::gql::translate
