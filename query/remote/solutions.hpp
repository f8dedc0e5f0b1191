#pragma once

#include <cstddef>
#include <memory_resource>
#include <string>
#include <string_view>
#include <vector>

#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query::remote {

/// The answer of another endpoint to a SELECT query.
struct Solutions {
  std::vector<std::string> variables;  ///< without the "?"
  std::size_t row_count = 0;
  /// Row after row, each the text of a term, or empty if unbound. Blank labels are b0, b1, ... in
  /// every answer, so those of two answers must be kept apart.
  std::pmr::vector<std::pmr::string> cells;
};

/// Reads SPARQL JSON or SPARQL XML. It tells them apart by their first character, as endpoints
/// often get the media type wrong. The result is charged to `budget`. Throws InputError.
[[nodiscard]] Solutions read_solutions(std::string_view bytes,
                                       const support::Cancellation& cancellation,
                                       support::MemoryBudget& budget);

}  // namespace pathfinder::query::remote
