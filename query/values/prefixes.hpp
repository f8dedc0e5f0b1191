#pragma once

#include <string>
#include <utility>
#include <vector>

namespace pathfinder::query {

/// Declared prefixes in order, as (name without the colon, IRI).
using Prefixes = std::vector<std::pair<std::string, std::string>>;

}  // namespace pathfinder::query
