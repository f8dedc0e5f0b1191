#pragma once

#include <cstddef>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::sparql::remote {

/// The answer of another endpoint to a SELECT query.
struct Solutions {
  std::vector<std::string> variables;  ///< without the "?"
  std::size_t row_count = 0;
  /// Row after row, each the text of a term, or empty if unbound. Blank labels are b0, b1, ... in
  /// every answer, so those of two answers must be kept apart.
  std::pmr::vector<std::pmr::string> cells;
};

/// Sends `query` to the endpoint at `url` by the SPARQL protocol. The result is charged to
/// `budget`.
///
/// Throws PermissionError unless a prefix in `allow_remote` covers the URL and each one that it
/// redirects to, and InputError if the endpoint fails or its answer is malformed. SILENT hides
/// those two, but not LimitError or Cancelled.
[[nodiscard]] Solutions call_service(std::string_view url, std::string_view query,
                                     std::span<const std::string> allow_remote,
                                     const support::Cancellation& cancellation,
                                     support::MemoryBudget& budget);

}  // namespace pathfinder::sparql::remote
