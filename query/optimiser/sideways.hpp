#pragma once

#include "query/algebra/pattern.hpp"
#include "query/values/variable_set.hpp"

/// When bindings may be passed sideways. The standard evaluates each pattern alone and then joins;
/// evaluating it with the other side's bindings in place gives the same, unless the pattern can
/// tell the difference: a filter that expects a variable unbound, an OPTIONAL that would have
/// matched another value.
namespace pathfinder::query::optimiser {

/// Whether an element is simply joined with its neighbours, so that their order is free.
bool is_joined(const algebra::Element& element);

/// The variables that `element` would notice if they were bound early, given that the elements
/// before it always bind `bound`.
VariableSet noticed_by(const algebra::Element& element, const VariableSet& bound);

/// Whether there is a SERVICE in it whose endpoint is a variable, or a Lateral. Those are the
/// patterns with no meaning alone.
bool needs_bindings(const algebra::Element& element);
bool needs_bindings(const algebra::Group& group);

/// Whether `group` may be evaluated once for each solution that binds some of `passed`. The filters
/// are left out of account for an OPTIONAL, where they are meant to see both sides.
bool can_pass_into(const algebra::Group& group, const VariableSet& passed, bool with_filters);

/// The outer variables of WITH, if the element is a path pattern that has one.
VariableSet imports_of(const algebra::Element& element);

}  // namespace pathfinder::query::optimiser
