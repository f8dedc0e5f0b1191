#pragma once

#include <chrono>
#include <cstddef>

#include "support/byte_size.hpp"

namespace pathfinder::endpoint::http {

/// How often a wait looks whether it is still wanted.
inline constexpr std::chrono::milliseconds kPollInterval{20};

/// What one client can make the server hold.
struct Limits {
  std::size_t connections = 512;
  /// The request line and the header fields together. A query sent by GET is part of it.
  std::size_t head_size = 256 * support::kKibibyte;
  std::size_t body_size = 64 * support::kMebibyte;
  /// How long a client may take over a request's head, or neither send nor read.
  std::chrono::duration<double> idle_time = std::chrono::seconds(30);
};

}  // namespace pathfinder::endpoint::http
