#pragma once

#include <span>
#include <string>
#include <string_view>

#include "query/remote/solutions.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query::remote {

/// Sends `query` to the endpoint at `url` by the SPARQL protocol. The result is charged to
/// `budget`.
///
/// Throws PermissionError unless a prefix in `allow_remote` covers the URL and each one that it
/// redirects to, and RemoteError if the endpoint fails or its answer is malformed. SILENT hides
/// those two, but not LimitError or Cancelled.
[[nodiscard]] Solutions call_service(std::string_view url, std::string_view query,
                                     std::span<const std::string> allow_remote,
                                     const support::Cancellation& cancellation,
                                     support::MemoryBudget& budget);

}  // namespace pathfinder::query::remote
