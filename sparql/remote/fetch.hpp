#pragma once

#include <memory_resource>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::sparql::remote {

inline constexpr int kMaxRedirects = 10;

struct HttpRequest {
  std::string_view url;
  std::string_view accept;
  /// If there is one, it is POSTed as the form field `query`; else the request is a GET.
  std::optional<std::string_view> query;
};

struct HttpReply {
  std::string url;  ///< after redirects
  std::string content_type;
  std::pmr::string body;  ///< charged to the budget
};

/// The only way out to the network. Any number of threads may call it at once.
///
/// Throws PermissionError unless a prefix in `allow_remote` covers the URL and each one that it
/// redirects to, and InputError unless a whole reply with a status of 2xx comes.
[[nodiscard]] HttpReply fetch(HttpRequest request, std::span<const std::string> allow_remote,
                              const support::Cancellation& cancellation,
                              support::MemoryBudget& budget);

}  // namespace pathfinder::sparql::remote
