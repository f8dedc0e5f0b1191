#pragma once

#include "languages/parameters.hpp"
#include "pathfinder/store.hpp"

namespace pathfinder::api {

/// Throws UsageError for a value that is malformed.
[[nodiscard]] languages::Parameters parameters_of(const RequestOptions& options,
                                                  const rdf_store::Snapshot& snapshot,
                                                  support::MemoryBudget& budget);

}  // namespace pathfinder::api
