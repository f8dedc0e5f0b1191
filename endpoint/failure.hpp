#pragma once

#include "endpoint/http/connection.hpp"
#include "endpoint/http/message.hpp"

namespace pathfinder::endpoint {

/// The status and the message for the exception that is being handled. Call it in a `catch`.
[[nodiscard]] http::Refusal current_failure(const http::Connection& connection);

/// Sends the message as plain text, if no response has begun and the client is still there.
void report(const http::Refusal& failure, http::Connection& connection);

}  // namespace pathfinder::endpoint
