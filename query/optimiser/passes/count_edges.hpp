#pragma once

#include <optional>
#include <span>

#include "query/algebra/plan/parts.hpp"

namespace pathfinder::query::optimiser {

/// For the pass `count_without_listing`: makes the first of `steps`, which is an Edges, give their
/// number if nothing reads them, and returns the variable of that. A filter right after it that
/// only tells them from the other edges of a MATCH is emptied, and those are left out of the count.
std::optional<Variable> count_edges(std::span<plan::Step> steps, const plan::Mentions& mentions,
                                    plan::Plan& plan);

}  // namespace pathfinder::query::optimiser
