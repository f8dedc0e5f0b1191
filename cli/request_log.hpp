#pragma once

#include <cstdint>
#include <mutex>
#include <string_view>

namespace pathfinder::cli {

/// Writes lines to standard error, each after the time in UTC. Thread-safe.
///
/// It never waits: while nobody reads the pipe, lines are dropped and counted, so that a stuck log
/// reader cannot stop the server.
class RequestLog {
 public:
  void write(std::string_view line);

 private:
  std::mutex mutex_;
  std::uint64_t dropped_ = 0;
};

}  // namespace pathfinder::cli
