#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/pattern.hpp"
#include "query/algebra/plan/pipeline.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::plan {

// How the EACH of a path pattern is run.

/// The pattern of an EACH, or a part of it. Its pipelines are frames, whose seed has the graph's
/// name, if a variable gives that, the values of WITH, and nothing else of the rows outside.
struct StepTest {
  /// The pattern planned alone, for a search that asks about so many steps that to list all its
  /// solutions is cheaper.
  struct Listing {
    Pipeline pipeline;
    double rows = 0;
    bool forbids = false;  ///< it lists the forbidden steps, as for a lone FILTER NOT EXISTS
  };

  const algebra::StepCondition* each = nullptr;
  VariableSet read;    ///< those variables of the step that the pattern, WHILE or COST mentions
  Variable cost{};     ///< where a solution has the value of COST
  VariableSet wanted;  ///< of a solution: `cost`, and what WHILE reads
  Pipeline pipeline;   ///< its seed binds `read`
  std::optional<Listing> listing;
};

/// A test that reads the edge, or that has a WHILE. Its parts name formulas by their index.
struct EdgeTest {
  /// `?edge predicate object`, matched against a word of the edge's record.
  struct Property {
    rdf_store::TermId predicate{};
    Slot object;
    bool binds = false;  ///< the object is a variable with no value yet
    bool is_optional = false;
    bool is_graph_value = false;  ///< the object is what Builtin::kProperty gives
  };

  /// The pattern as properties and filters, which need no operator. `test` still serves an edge
  /// that has several values for a property.
  struct Direct {
    std::vector<Property> properties;
    std::vector<std::size_t> filters;
    std::optional<std::size_t> cost;
  };

  /// One of the two steps that WHILE relates.
  struct Side {
    std::vector<Variable> variables;  ///< as the pattern binds them
    std::vector<Variable> names;      ///< as the formulas read them
  };

  /// A conjunct of WHILE that compares a value of the later step with one of the earlier.
  struct Comparison {
    std::size_t later = 0;
    algebra::Builtin relation{};
    std::size_t earlier = 0;
    const algebra::Expression* written = nullptr;
  };

  struct Succession {
    Side later;
    Side earlier;
    std::vector<Comparison> comparisons;
    std::vector<std::size_t> others;  ///< the other conjuncts
  };

  StepTest test;
  std::vector<Formula> formulas;
  std::optional<Direct> direct;
  std::optional<Succession> succession;
};

}  // namespace pathfinder::query::plan
