#pragma once

#include <compare>
#include <cstdint>

#include "rdf_store/graph_set.hpp"

namespace pathfinder::rdf_store {

enum class Direction : std::uint8_t {
  kForward,  ///< from subject to object
  kBackward
};

inline constexpr TermId kAnyPredicate = kNoTerm;

/// The triples of one predicate, or of any, as edges. A triple in two of the graphs is one edge.
struct EdgeSet {
  GraphSet graphs = GraphSet::default_graph();
  TermId predicate = kAnyPredicate;
  Direction direction = Direction::kForward;

  friend auto operator<=>(const EdgeSet&, const EdgeSet&) = default;
};

}  // namespace pathfinder::rdf_store
