#pragma once

#include <deque>
#include <string_view>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/exec/thread_context.hpp"
#include "query/optimiser/dataset.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// One operand of a join: the unit that the planner orders.
struct Atom {
  /// If it is a PropertyPath, the path is a repeat or a negated set.
  const algebra::Element* element = nullptr;
  exec::ActiveGraph graph;
  VariableSet variables;  ///< those that it may bind, the graph's name included

  template <typename Kind>
  [[nodiscard]] const Kind* as() const noexcept {
    return std::get_if<Kind>(&element->value);
  }
};

/// Takes joined elements apart into atoms, and owns the elements that it has to make up.
class Atomiser {
 public:
  Atomiser(exec::ThreadContext& context, const Dataset& dataset)
      : context_(context), dataset_(dataset) {}

  /// Sequences, inverses and alternatives of a standard property path become joins and unions, as
  /// the standard defines them (section 18.2.2.4), which is why they count duplicates. With
  /// `flatten`, a nested group or GRAPH that holds nothing but triples becomes those triples.
  void split(const algebra::Element& element, const exec::ActiveGraph& graph, bool flatten,
             std::vector<Atom>& out);

  const algebra::Element& own(algebra::Element element);
  Variable hidden_variable(std::string_view purpose);
  exec::Slot slot(const Node& node);
  /// The graph that `GRAPH name` makes active.
  exec::ActiveGraph graph_named(exec::Slot name) const;

 private:
  void split_path(const Node& subject, const algebra::Path& path, const Node& object,
                  const exec::ActiveGraph& graph, std::vector<Atom>& out);

  exec::ThreadContext& context_;
  const Dataset& dataset_;
  std::deque<algebra::Element> owned_;
};

}  // namespace pathfinder::query::optimiser
