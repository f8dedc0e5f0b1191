#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/algebra/plan/pipeline.hpp"

namespace pathfinder::query::plan {

// The steps that compute with the rows that they are given.

/// Keeps the rows that pass all the conditions, which are tried in order.
struct Filter {
  struct Condition {
    Formula formula;
    const algebra::Group* group = nullptr;  ///< whose filter it is, or a part of one; may be null
    bool has_had_value = false;  ///< it is known to be no error for some row that it is spared
  };

  std::vector<Condition> conditions;
};

/// Makes the assignments in order. An error leaves the variable as it is.
struct Extend {
  std::vector<Assignment> assignments;
  bool joins = false;  ///< a row may bind one of the variables
};

/// Gives a row for each step of a path.
struct Unfold {
  Formula path;
  const algebra::Unfold* variables = nullptr;
};

/// Gives a row for each item of a list.
struct Unwind {
  Formula list;
  const algebra::Unwind* variables = nullptr;
};

/// GROUP BY and aggregates. Each group extends the seed. They come in order of first appearance.
struct Grouping {
  struct Aggregate {
    algebra::Aggregate definition;
    std::optional<Formula> argument;  ///< that of the definition; empty for COUNT(*)
  };

  std::vector<Assignment> keys;  ///< with none, there is one group even if there are no rows
  std::vector<Aggregate> aggregates;
  std::vector<Variable> visible;  ///< what COUNT(DISTINCT *) compares
  /// If set, each row stands for so many, an inline integer. Only for COUNT, SUM and AVG, and for
  /// aggregates that ignore repeats.
  std::optional<Variable> weight;
  bool is_outermost = false;  ///< it is the query's own, not a subquery's
};

/// ORDER BY. Rows with equal keys stay in their order of arrival.
struct Sort {
  struct Key {
    Formula value;
    bool descending = false;
  };

  std::vector<Key> keys;
  std::optional<std::uint64_t> first;  ///< it gives only so many rows
};

/// Gives the first row with each combination of values.
struct Distinct {
  std::vector<Variable> variables;
  bool may_forget = false;  ///< a repeat is better than running out of memory
};

/// OFFSET and LIMIT. It asks for no more rows than it needs.
struct Slice {
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
};

/// Where the rows of a graph have their triple.
struct TripleVariables {
  Variable subject{};
  Variable predicate{};
  Variable object{};
};

/// Fills in the template for each row, with blank nodes of its own. A triple with an unbound
/// variable, or with a term where RDF allows none of its kind, is left out.
struct Construct {
  std::span<const algebra::Triple> triples;
  std::span<const algebra::TripleTerm> triple_terms;
  TripleVariables output;
};

/// The triples of `graphs` whose subject is one of the `resources` of a row, a blank node that
/// such a triple leads to, or a reifier of such a triple. Each subject is described once.
struct Describe {
  std::vector<Slot> resources;
  rdf_store::GraphSet graphs;
  TripleVariables output;
};

}  // namespace pathfinder::query::plan
