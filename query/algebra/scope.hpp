#pragma once

#include <functional>

#include "query/algebra/pattern.hpp"
#include "query/values/variable_set.hpp"

/// What the parts of a query do with variables. Hidden variables count like any other.
namespace pathfinder::query::algebra {

/// The variables that a solution may bind: those "in scope" (SPARQL 1.1, section 18.2.1).
VariableSet in_scope(const Element& element);
VariableSet in_scope(const Group& group);

/// Variables that every solution binds. It errs on the small side.
VariableSet always_bound(const Element& element);
VariableSet always_bound(const Group& group);

using MentionVisitor = std::function<void(Variable)>;

/// Visits each place where a variable is written, at any depth.
void visit_mentions(const Expression& expression, const MentionVisitor& visit);
void visit_mentions(const Element& element, const MentionVisitor& visit);
void visit_mentions(const Group& group, const MentionVisitor& visit);
void visit_mentions(const Select& select, const MentionVisitor& visit);

template <typename Part>
VariableSet mentioned(const Part& part) {
  std::vector<Variable> variables;
  visit_mentions(part, [&](Variable variable) { variables.push_back(variable); });
  return VariableSet(std::move(variables));
}

}  // namespace pathfinder::query::algebra
