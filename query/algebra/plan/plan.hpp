#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "query/algebra/plan/graph_matching.hpp"
#include "query/algebra/plan/joins.hpp"
#include "query/algebra/plan/matching.hpp"
#include "query/algebra/plan/modifiers.hpp"

namespace pathfinder::query::plan {

struct Step {
  using Action = std::variant<Scan, TripleTerms, PredicateCounts, Membership, Neighbours,
                              HasNeighbour, GraphNames, Nodes, Edges, Seek, PathSearch, Table,
                              HashJoin, HashMinus, EqualityKeys, EqualTerms, Union, LeftJoin,
                              SemiJoin, RemoteJoin, SendBindings, Parallel, Filter, Extend, Unfold,
                              Unwind, Grouping, Sort, Distinct, Slice, Construct, Describe>;

  template <typename Kind>
  [[nodiscard]] Kind* as() noexcept {
    return std::get_if<Kind>(&action);
  }
  template <typename Kind>
  [[nodiscard]] const Kind* as() const noexcept {
    return std::get_if<Kind>(&action);
  }
  template <typename... Kinds>
  [[nodiscard]] bool is() const noexcept {
    return (std::holds_alternative<Kinds>(action) || ...);
  }

  Action action;
  double rows = 1;      ///< how many it is expected to give for one seed
  VariableSet columns;  ///< its schema: what its rows may bind that is still needed
};

/// How to answer one query on one snapshot. It is plain data, which knows no query language and
/// holds no state of a run, so any number of threads may build their operators from it.
///
/// It points into the query, and its ids are those of the query's terms. Both outlive it.
class Plan {
 public:
  explicit Plan(VariableNames names) : variables(std::move(names)) {}

  /// A new variable, which no query can spell.
  Variable hidden_variable(std::string_view purpose) {
    const auto index = static_cast<std::uint32_t>(variables.size());
    variables.push_back("." + std::string(purpose) + std::to_string(index));
    return Variable{index};
  }

  /// Keeps a part of the algebra that the query does not have, for steps to point to.
  template <typename Part>
  const Part& own(Part part) {
    auto owned = std::make_shared<const Part>(std::move(part));
    made_up_.push_back(owned);
    return *owned;
  }

  Formula formula_of(Variable variable) {
    using algebra::Expression;
    return {&own(Expression{.kind = Expression::Kind::kVariable, .variable = variable}), {}};
  }

  Pipeline root;
  VariableNames variables;
  std::vector<Variable> output;  ///< the columns of the answer
  /// The graphs that make the property graph, if the query reads one.
  std::optional<rdf_store::GraphSet> property_graph;

 private:
  std::vector<std::shared_ptr<const void>> made_up_;
};

}  // namespace pathfinder::query::plan
