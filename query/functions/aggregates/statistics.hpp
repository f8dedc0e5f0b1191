#pragma once

#include <memory>

#include "query/functions/aggregator.hpp"

namespace pathfinder::query::functions {

/// A deviation or a percentile. It passes over null, and fails the query for any other value that
/// is no number.
std::unique_ptr<Aggregator> make_statistic(const algebra::Aggregate& aggregate,
                                           Environment& environment);

}  // namespace pathfinder::query::functions
