#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "rdf_store/graph_set.hpp"

namespace pathfinder::rdf_store {

enum class Direction : std::uint8_t {
  kForward,  ///< from subject to object
  kBackward
};

inline constexpr TermId kAnyPredicate = kNoTerm;

/// Asks for each reifier of a triple as an edge of its own; a triple with none is one edge.
///
/// Each edge then has a *record*: the id of its reifier, and the reifier's value for each of
/// `properties`. A word of it is 0 if there is none, and kSeveralValues if there are several.
struct Reifiers {
  std::vector<TermId> properties;
  /// An index of `properties`. A node's edges of one predicate then come in the order of that word.
  std::optional<std::size_t> sort_by;

  friend auto operator<=>(const Reifiers&, const Reifiers&) = default;
};

using EdgeWord = std::uint64_t;
inline constexpr EdgeWord kSeveralValues = ~EdgeWord{0};

/// The triples of one predicate, or of any, as edges. A triple in two of the graphs is one edge.
struct EdgeSet {
  GraphSet graphs = GraphSet::default_graph();
  TermId predicate = kAnyPredicate;
  Direction direction = Direction::kForward;
  std::optional<Reifiers> reifiers = std::nullopt;
  /// Only the edges of the property graph: both ends are IRIs or blank nodes and no reifiers, and
  /// the predicate is not rdf:type.
  bool between_nodes = false;

  [[nodiscard]] bool takes(TermId label) const noexcept {
    return predicate == kAnyPredicate || predicate == label;
  }

  /// In words; 0 if edges have no records.
  [[nodiscard]] std::size_t record_width() const noexcept {
    return reifiers ? 1 + reifiers->properties.size() : 0;
  }

  friend auto operator<=>(const EdgeSet&, const EdgeSet&) = default;
};

}  // namespace pathfinder::rdf_store
