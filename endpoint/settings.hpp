#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "endpoint/http/limits.hpp"
#include "query/options.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::endpoint {

inline constexpr std::uint16_t kDefaultPort = 7284;

/// Who may do what. By default anyone who reaches the port may read, and no other site's page may.
struct Permissions {
  bool allow_update = false;
  /// If not empty, requests must show it, as a Bearer token or as a Basic password.
  std::string token;
  /// The token is needed for writes only.
  bool public_reads = false;
  /// The origins whose pages may send requests, as in "https://example.org". "*" is any.
  std::vector<std::string> origins;
  /// Further names by which the server may be called.
  std::vector<std::string> hosts;
};

/// How much the server takes on at once.
struct Capacity {
  /// Long queries that run at once; 0 is two a core, and at least four.
  std::size_t workers = 0;
  /// Requests that may wait for a worker, and as many for the turn to write.
  std::size_t queue = 64;
  /// For all requests together.
  std::size_t memory = support::kGibibyte;
};

/// All that can be chosen about a server (docs/operations.md). The defaults are safe.
struct Settings {
  std::string host = "127.0.0.1";
  /// 0 takes any free port.
  std::uint16_t port = kDefaultPort;
  Permissions permissions;
  Capacity capacity;
  http::Limits limits;
  /// For a query or an update, its wait for a worker and the sending of its answer included.
  std::optional<std::chrono::duration<double>> timeout = std::chrono::seconds(60);
  /// `allow_files` is ignored: a request never reads the server's files.
  query::Options evaluation;
  /// Takes one line a request, without a newline, from any thread. May be empty.
  std::function<void(std::string_view)> log;
};

}  // namespace pathfinder::endpoint
