#pragma once

#include <span>

#include "query/optimiser/lowering/draft.hpp"
#include "query/optimiser/pending_filters.hpp"

namespace pathfinder::query::optimiser {

/// Plans each EXISTS in the expression for the rows of `draft`. The plan will point to it.
plan::Formula formula_of(Draft& draft, const algebra::Expression& expression, const Scope& scope);

/// Whether the expression has a value in every such row. It errs towards false.
bool is_certain(const algebra::Expression& expression, const Shape& rows);

/// One step takes them all, since BNODE must know which expressions see the same solution.
void add_binds(Draft& draft, std::span<const algebra::Bind* const> binds, const Scope& scope);

/// One step takes them all, so that a thousand filters make no deep pipeline. `group` is the one
/// that they are filters of, if any.
void add_filters(Draft& draft, const PendingFilters::Conditions& conditions,
                 const algebra::Group* group, const Scope& scope);

/// Adds those of `filters` that the joins so far have made ready.
void add_settled_filters(Draft& draft, PendingFilters& filters, const Scope& scope);

}  // namespace pathfinder::query::optimiser
