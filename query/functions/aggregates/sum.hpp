#pragma once

#include <memory>

#include "query/functions/aggregator.hpp"

namespace pathfinder::query::functions {

/// SUM or AVG.
std::unique_ptr<Aggregator> make_sum(const algebra::Aggregate& aggregate, Environment& environment);

}  // namespace pathfinder::query::functions
