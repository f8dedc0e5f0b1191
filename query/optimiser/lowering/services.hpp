#pragma once

#include <cstddef>
#include <vector>

#include "query/optimiser/lowering/draft.hpp"
#include "query/optimiser/pending_filters.hpp"

namespace pathfinder::query::optimiser {

/// SERVICE, and the bindings that go with it.

/// Needs an element that is a Service.
void add_service(Draft& draft, const algebra::Element& element);

/// Takes the atoms up to a SERVICE that is written after patterns which bind its variables.
bool add_bound_service(Draft& draft, std::vector<Atom>& atoms, PendingFilters& filters,
                       const Scope& scope);

/// To go before a step that makes the calls from `remote_calls[first]` on for each row.
void send_bindings_ahead(Draft& draft, std::size_t first);

/// Whether `group` binds what its own SERVICE sends, in so few rows that it is best run once.
bool sends_less_alone(const Draft& draft, const algebra::Group& group);

/// What the SERVICEs of the group itself bind in each solution, if their endpoints are right.
VariableSet bound_remotely(const algebra::Group& group);

}  // namespace pathfinder::query::optimiser
