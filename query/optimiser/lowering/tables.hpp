#pragma once

#include <functional>
#include <utility>

#include "query/optimiser/lowering/draft.hpp"

namespace pathfinder::query::optimiser {

/// Patterns that are evaluated alone, and kept in a table.

/// Larger results are computed again rather than kept, unless there is no choice.
inline constexpr double kMostHashedRows = 2e6;

/// Appends the steps of some pattern.
using AddPattern = std::function<void(Draft&, const Scope&)>;

/// Plans a pattern alone, to be searched by the rows of `draft`. `mentioned` has every variable in
/// the pattern.
std::pair<plan::TableSide, Shape> side_of(const Draft& draft, const VariableSet& mentioned,
                                          const Scope& scope, const AddPattern& add_pattern);

void add_hashed(Draft& draft, const VariableSet& mentioned, const Scope& scope,
                const AddPattern& add_pattern);

/// Needs an element that is a Values.
void add_values(Draft& draft, const algebra::Element& element);

}  // namespace pathfinder::query::optimiser
