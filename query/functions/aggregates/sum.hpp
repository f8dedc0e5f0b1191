#pragma once

#include <memory>

#include "query/functions/aggregator.hpp"

namespace pathfinder::query::functions {

/// SUM, or with `average` AVG.
std::unique_ptr<Aggregator> make_sum(bool average, Environment& environment);

}  // namespace pathfinder::query::functions
