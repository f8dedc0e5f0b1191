#pragma once

#include <string>
#include <string_view>

#include "rdf_store/prefix_map.hpp"

namespace pathfinder::sparql::syntax {

/// What to do about a prefix that is neither declared nor among `stored`, which may be null.
[[nodiscard]] std::string advice_on_prefix(std::string_view prefix,
                                           const rdf_store::PrefixMap* stored);

}  // namespace pathfinder::sparql::syntax
