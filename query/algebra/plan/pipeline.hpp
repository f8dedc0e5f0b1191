#pragma once

#include <optional>
#include <vector>

#include "query/algebra/expression.hpp"
#include "query/values/batch.hpp"
#include "query/values/variable_set.hpp"
#include "rdf_store/graph_set.hpp"

namespace pathfinder::query::plan {

struct Step;

/// Steps that rows pass in turn. Each extends or drops the rows of the one before, and the first
/// takes the *seed*: the empty solution for a whole query, or a row of the step that runs this one.
struct Pipeline {
  std::vector<Step> steps;
};

/// A position of a pattern: a variable, or a constant's canonical id.
struct Slot {
  rdf_store::TermId constant = rdf_store::kNoTerm;
  Variable variable{};

  [[nodiscard]] bool is_variable() const noexcept { return constant == rdf_store::kNoTerm; }
  /// kNoTerm for a variable that the row leaves unbound. May be loose.
  [[nodiscard]] rdf_store::TermId in(Row row) const noexcept {
    return is_variable() ? row[variable] : constant;
  }
  friend bool operator==(const Slot&, const Slot&) = default;
};

/// The graph that a pattern is matched in.
struct ActiveGraph {
  /// Without `name`, the merge of these. With it, the graphs that it may name.
  rdf_store::GraphSet graphs = rdf_store::GraphSet::default_graph();
  /// Under `GRAPH ?name`.
  std::optional<Variable> name;
};

/// An expression, with a plan for each EXISTS and scalar subquery in it. Each of those is a
/// *frame*: the variables of the row that it tests act as constants throughout it.
struct Formula {
  struct Exists {
    const algebra::Group* pattern = nullptr;
    Pipeline pipeline;
    VariableSet locals{};  ///< of the lambdas around it
    VariableSet result{};  ///< of a scalar subquery
  };

  const algebra::Expression* expression = nullptr;
  std::vector<Exists> exists;
  std::optional<ActiveGraph> graph;  ///< for path:degree, if it calls that
};

/// If a row has a value for the variable already, it is joined on it.
struct Assignment {
  Formula value;
  Variable variable{};
};

}  // namespace pathfinder::query::plan
