#pragma once

#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/algebra/plan/plan.hpp"
#include "query/optimiser/dataset.hpp"
#include "query/values/query_terms.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

struct SeekOption;

/// One operand of a join: the unit that the planner orders.
struct Atom {
  /// If it is a PropertyPath, the path is a repeat or a negated set.
  const algebra::Element* element = nullptr;
  plan::ActiveGraph graph;
  VariableSet variables;  ///< those that it may bind, the graph's name included

  /// It must come after what binds these for certain. In a join they count among `variables`.
  VariableSet needs{};
  bool is_test_of_node = false;  ///< a part of a NodeMatch: one label, or the node with none
  bool has_labels = false;       ///< it is such a node, and other atoms test its labels
  /// If set, the atom drops no row, and only offers to bind the variable of its NodeMatch.
  const SeekOption* seek = nullptr;

  template <typename Kind>
  [[nodiscard]] const Kind* as() const noexcept {
    return std::get_if<Kind>(&element->value);
  }
};

/// Whether it is a Triple or a TripleTerm, of which a basic graph pattern is made.
[[nodiscard]] bool is_triple_or_term(const algebra::Element& element) noexcept;

/// Takes joined elements apart into atoms. The plan owns those that it makes up.
class Atomiser {
 public:
  Atomiser(plan::Plan& plan, QueryTerms& terms, const Dataset& dataset)
      : plan_(plan), terms_(terms), dataset_(dataset) {}

  /// Sequences, inverses and alternatives of a standard property path become joins and unions, as
  /// the standard defines them (section 18.2.2.4), which is why they count duplicates. With
  /// `flatten`, a nested group or GRAPH that holds nothing but triples becomes those triples. Each
  /// label of a NodeMatch becomes a triple.
  void split(const algebra::Element& element, const plan::ActiveGraph& graph, bool flatten,
             std::vector<Atom>& out);

  plan::Slot slot(const Node& node);
  /// The graph that `GRAPH name` makes active.
  plan::ActiveGraph graph_named(plan::Slot name) const;

 private:
  void split_path(const Node& subject, const algebra::Path& path, const Node& object,
                  const plan::ActiveGraph& graph, std::vector<Atom>& out);

  void split_labels(const algebra::NodeMatch& match, const plan::ActiveGraph& graph,
                    std::vector<Atom>& out);

  plan::Plan& plan_;
  QueryTerms& terms_;
  const Dataset& dataset_;
};

}  // namespace pathfinder::query::optimiser
