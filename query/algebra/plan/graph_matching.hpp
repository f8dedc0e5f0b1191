#pragma once

// The steps that read the store as a property graph.

#include <cstdint>
#include <optional>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/pattern.hpp"
#include "query/algebra/plan/pipeline.hpp"
#include "rdf_store/edge_set.hpp"

namespace pathfinder::query::plan {

/// Joins each row with the nodes of the property graph.
struct Nodes {
  Variable node{};
  rdf_store::GraphSet graphs;
  bool is_test = false;  ///< every row binds the node
  /// Unless it is empty, only the nodes that an edge of one of these leaves are wanted. A later
  /// step must test that there is one.
  std::vector<rdf_store::EdgeSet> sources{};
  bool is_subject = false;  ///< of a test: the node is known to have a label or a property
};

/// Joins each row with the edges of the property graph that fit a pattern.
struct Edges {
  /// What every row binds. A reifier may be bound to any edge, also to a triple term.
  enum class Anchor : std::uint8_t { kFrom, kTo, kReifier };

  const algebra::EdgeMatch* match = nullptr;
  Anchor anchor = Anchor::kFrom;
  /// One for each type and direction, as they leave `near()`. They agree in `reifiers`.
  std::vector<rdf_store::EdgeSet> sets;
  bool joins = false;  ///< a row may bind `far()`
  /// If set, one row stands for all the edges, and binds only this, their number. Needs
  /// `is_expansion()`.
  std::optional<Variable> count{};
  /// With `count`: edges that do not count. Every row binds them, and no two are the same.
  std::vector<const algebra::EdgeMatch*> uncounted{};

  [[nodiscard]] Variable near() const noexcept {
    return anchor == Anchor::kTo ? match->to : match->from;
  }
  [[nodiscard]] Variable far() const noexcept {
    return anchor == Anchor::kTo ? match->from : match->to;
  }
  [[nodiscard]] bool is_expansion() const noexcept { return anchor != Anchor::kReifier && !joins; }
};

/// Gives each row once for each node, edge or reifier that may pass a filter, which it finds by an
/// index. No row binds `element`. Later steps must apply the filter, and test what it is.
struct Seek {
  /// What is compared. kItself is the element.
  enum class Index : std::uint8_t { kProperty, kLabel, kElementId, kId, kItself };
  struct Comparison {
    /// kGraphEqual, kGraphIn or an order; or kBound, which any value passes.
    algebra::Builtin relation{};
    Formula value;  ///< its right side, which has no pattern in it
  };
  /// One side of a disjunction.
  struct Choice {
    Index index{};
    rdf_store::TermId key{};              ///< the predicate of a property or of a label
    std::vector<Comparison> comparisons;  ///< all must hold; only a property has more than one
  };

  Variable element{};
  rdf_store::GraphSet graphs;
  std::vector<Choice> choices;
  std::vector<const algebra::Expression*> written;  ///< the filters
};

}  // namespace pathfinder::query::plan
