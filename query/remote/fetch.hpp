#pragma once

#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "support/cancellation.hpp"
#include "support/error.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query::remote {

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
  std::pmr::string body;  ///< without its Content-Encoding; charged to the budget
};

/// A request that a whole answer did not come to.
class FailedRequest : public support::RemoteError {
 public:
  enum class Cause : std::uint8_t {
    kTooMuch,        ///< the answer was cut short on purpose, or the request was too large
    kNotUnderstood,  ///< the status may mean that the syntax is unknown
    kOther,
  };

  FailedRequest(std::string_view url, std::string_view reason, Cause cause = Cause::kOther);

  [[nodiscard]] Cause cause() const noexcept { return cause_; }

 private:
  Cause cause_;
};

/// The only way out to the network. Any number of threads may call it at once.
///
/// Throws PermissionError unless a prefix in `allow_remote` covers the URL and each one that it
/// redirects to, and FailedRequest unless a reply comes that has a status of 2xx and no sign of
/// being a part of the whole.
[[nodiscard]] HttpReply fetch(HttpRequest request, std::span<const std::string> allow_remote,
                              const support::Cancellation& cancellation,
                              support::MemoryBudget& budget);

}  // namespace pathfinder::query::remote
