#include "endpoint/failure.hpp"

#include <exception>
#include <new>
#include <string>

#include "support/terminal.hpp"

namespace pathfinder::endpoint {

using http::Status;

http::Refusal current_failure(const http::Connection& connection) {
  try {
    throw;
  } catch (const http::Refusal& refusal) {
    return refusal;
  } catch (const support::Cancelled&) {
    if (connection.is_aborted())
      return http::unavailable("the server is stopping, or needs the connection");
    return {Status::kClientLeft, "the client closed its side of the connection before the answer"};
  } catch (const support::RemoteError& error) {
    return {Status::kBadGateway, error.what()};
  } catch (const support::InputError& error) {
    return {Status::kBadRequest, error.what()};
  } catch (const support::UsageError& error) {
    return {Status::kBadRequest, error.what()};
  } catch (const support::PermissionError& error) {
    return {Status::kForbidden, error.what()};
  } catch (const support::LimitError& error) {
    const bool time = error.resource() == support::LimitError::Resource::kTime;
    return {time ? Status::kTimeLimit : Status::kMemoryLimit, error.what()};
  } catch (const std::bad_alloc&) {
    return {Status::kMemoryLimit, "the machine has no more memory to give"};
  } catch (const std::exception& error) {
    return {Status::kInternalError, error.what()};
  }
}

void report(const http::Refusal& failure, http::Connection& connection) {
  if (connection.status()) return;
  http::ResponseHead head = failure.head();
  head.fields.emplace_back("Content-Type", http::kPlainText);
  try {
    // A message quotes the request, and curl prints it as it is.
    connection.send(head, support::terminal_safe(failure.what(), support::LineFeeds::kKeep) + '\n');
  } catch (const support::Cancelled&) {
    // Nobody is left to tell.
  }
}

}  // namespace pathfinder::endpoint
