#pragma once

#include <string>
#include <string_view>

#include "endpoint/http/connection.hpp"
#include "endpoint/settings.hpp"

namespace pathfinder::endpoint {

/// Decides who may read and write. Each `require_` throws a Refusal, with 401 or 403, that says
/// what is missing. Thread-safe.
class Gate {
 public:
  /// `host` is the name that the server listens on. Throws UsageError for a malformed origin, and
  /// for writes without a token that are open to more than this machine's own programs.
  Gate(Permissions permissions, const std::string& host);

  /// Refuses what a browser sends for another site's page, and adds the fields of CORS for the
  /// sites that are allowed.
  void require_trusted_site(http::Connection& connection) const;
  void require_reader(const http::Request& request) const;
  void require_writer(const http::Request& request) const;

 private:
  void require_known_host(const http::Connection& connection) const;
  void require_token(const http::Request& request) const;
  [[nodiscard]] bool allows_origin(std::string_view origin) const;

  Permissions permissions_;
  bool hosts_were_given_;
};

}  // namespace pathfinder::endpoint
