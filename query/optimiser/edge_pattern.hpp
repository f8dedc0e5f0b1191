#pragma once

#include <optional>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::optimiser {

/// The pattern of an EACH in two parts that share only the step and the values of WITH.
struct EdgePattern {
  struct Property {
    Node predicate;  ///< an IRI
    Node object;
    bool binds;  ///< its object is a variable with no value yet
    bool is_optional;
    bool is_graph_value;  ///< it is a BIND of Builtin::kProperty, rather than a triple
  };

  std::vector<Property> properties;
  std::vector<const algebra::Expression*> filters;  ///< on those, and without EXISTS

  /// What reads neither the edge nor its properties, and binds nothing for WHILE or COST.
  algebra::Group rest;
};

/// Empty if the pattern has no such parts. `given` are the variables that are sure to have values:
/// those of the step, and some of WITH.
std::optional<EdgePattern> split_at_edge(const algebra::StepCondition& each,
                                         const VariableSet& given);

/// Those variables of a step that its triple does not tell: the edge and the mark.
VariableSet edge_variables(const algebra::StepCondition& each);
/// The variables of WITH, as they are named inside.
VariableSet imported_by(const algebra::StepCondition& each);

/// The variables that WHILE and COST read of a solution of the pattern.
VariableSet read_after_pattern(const algebra::StepCondition& each);

}  // namespace pathfinder::query::optimiser
