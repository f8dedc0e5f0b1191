#pragma once

#include <string_view>

#include "endpoint/http/connection.hpp"
#include "endpoint/metrics.hpp"
#include "endpoint/protocol/call.hpp"

namespace pathfinder::endpoint {

/// Takes a request to the code for its route, turns an error into a response, and keeps the
/// records. Thread-safe.
class Router {
 public:
  /// What `service` refers to outlives the router.
  explicit Router(const protocol::Service& service) : service_(service) {}

  /// Reads the connection's next request and responds to it.
  void handle(http::Connection& connection);

 private:
  void dispatch(http::Connection& connection, std::string_view route);
  void send_metrics(http::Connection& connection) const;
  void log(const http::Connection& connection, const Outcome& outcome,
           std::string_view fault) const;

  protocol::Service service_;
  Metrics metrics_;
};

}  // namespace pathfinder::endpoint
