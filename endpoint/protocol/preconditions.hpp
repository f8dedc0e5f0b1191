#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "endpoint/http/message.hpp"

// If-Match and If-None-Match (RFC 9110, section 13). A *revision* is that of Snapshot::revision.
// The store keeps no dates, so the fields that compare those are ignored, as the RFC says.

namespace pathfinder::endpoint::protocol {

/// The strong tag of one representation: `variant` tells it from others of the same revision.
[[nodiscard]] std::string entity_tag(std::string_view revision, std::string_view variant);

/// For a write. Throws a Refusal with 412 unless the conditions hold for the target, which has no
/// revision if it does not exist. The tag of any representation stands for its revision.
void require_preconditions(const http::Request& request,
                           const std::optional<std::string>& revision);

/// For GET and HEAD: whether the client has the representation with this tag. Throws a Refusal with
/// 412 if If-Match names another revision.
[[nodiscard]] bool is_not_modified(const http::Request& request, std::string_view tag);

}  // namespace pathfinder::endpoint::protocol
