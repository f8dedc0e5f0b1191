#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/error.hpp"

namespace pathfinder::endpoint::http {

enum class Status {
  kOk = 200,
  kCreated = 201,
  kNoContent = 204,
  kNotModified = 304,
  kBadRequest = 400,
  kUnauthorized = 401,
  kForbidden = 403,
  kNotFound = 404,
  kMethodNotAllowed = 405,
  kNotAcceptable = 406,
  kRequestTimeout = 408,
  kPreconditionFailed = 412,
  kContentTooLarge = 413,
  kUriTooLong = 414,
  kUnsupportedMediaType = 415,
  kFieldsTooLarge = 431,
  kClientLeft = 499,  ///< nginx's convention, which readers of logs know
  kInternalError = 500,
  kNotImplemented = 501,
  kBadGateway = 502,
  kUnavailable = 503,
  kTimeLimit = 504,
  kMemoryLimit = 507,
};

constexpr bool has_body(Status status) noexcept {
  return status != Status::kNoContent && status != Status::kNotModified;
}

inline constexpr std::string_view kPlainText = "text/plain; charset=utf-8";

/// Header fields as (name, value), in order.
using Fields = std::vector<std::pair<std::string, std::string>>;

/// The value of the field `name`, in any letter case. Repeated fields are joined by commas.
[[nodiscard]] std::optional<std::string> find_field(const Fields& fields, std::string_view name);

/// The head of a request. Nothing in it is percent-decoded.
struct Request {
  std::string method;
  std::string path;
  std::string query;  ///< what follows the "?"
  std::string host;   ///< with the port, as the client named it; HTTP/1.0 may leave it empty
  Fields fields;

  [[nodiscard]] std::optional<std::string> field(std::string_view name) const {
    return find_field(fields, name);
  }
  [[nodiscard]] bool is_get_or_head() const noexcept { return method == "GET" || method == "HEAD"; }
};

/// The head of a response, less the fields that frame the body.
struct ResponseHead {
  Status status = Status::kOk;
  Fields fields;
};

/// An error that only HTTP knows, and that therefore names its own status.
class Refusal : public support::Error {
 public:
  Refusal(Status status, const std::string& message, Fields fields = {})
      : Error(message), head_{status, std::move(fields)} {}

  [[nodiscard]] const ResponseHead& head() const noexcept { return head_; }

 private:
  ResponseHead head_;
};

/// The refusal of a server that has no room now: 503, with Retry-After.
[[nodiscard]] Refusal unavailable(const std::string& reason);

}  // namespace pathfinder::endpoint::http
