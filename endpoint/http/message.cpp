#include "endpoint/http/message.hpp"

#include "support/spelling.hpp"

namespace pathfinder::endpoint::http {

std::optional<std::string> find_field(const Fields& fields, std::string_view name) {
  std::optional<std::string> found;
  for (const auto& [field_name, value] : fields) {
    if (support::same_ignoring_case(field_name, name))
      found = found ? *found + ", " + value : value;
  }
  return found;
}

Refusal unavailable(const std::string& reason) {
  return {Status::kUnavailable, reason + "; try again shortly", {{"Retry-After", "1"}}};
}

}  // namespace pathfinder::endpoint::http
