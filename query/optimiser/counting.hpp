#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "query/algebra/pattern.hpp"

namespace pathfinder::query::optimiser {

/// How often each variable is written in the whole query, by index.
using Mentions = std::vector<std::size_t>;

/// A path search whose paths the query only counts. It can then give one row with a number for many
/// paths: joins and filters carry the number along, and each COUNT becomes a sum of it.
struct CountedPaths {
  const algebra::Element* element = nullptr;
  bool ends_unread = false;
  /// Filters of the WHERE clause that the bound on the search's length makes redundant.
  std::vector<const algebra::Expression*> implied_filters;
};

std::optional<CountedPaths> find_counted_paths(const algebra::Select& select,
                                               const Mentions& mentions);

}  // namespace pathfinder::query::optimiser
