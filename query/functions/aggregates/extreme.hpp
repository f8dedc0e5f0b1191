#pragma once

#include <memory>

#include "query/functions/aggregator.hpp"

namespace pathfinder::query::functions {

/// MIN, or with `greatest` MAX.
std::unique_ptr<Aggregator> make_extreme(bool greatest, Environment& environment);

}  // namespace pathfinder::query::functions
