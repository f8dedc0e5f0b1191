#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <span>
#include <string>
#include <string_view>

#include "endpoint/http/message.hpp"

namespace pathfinder::endpoint {

/// How a request ended.
struct Outcome {
  /// For a response that was cut off, the status that its cause would have had.
  http::Status status = http::Status::kOk;
  bool cut_off = false;
  std::uint64_t body_bytes = 0;
  double seconds = 0;
};

/// A figure of the moment.
struct Gauge {
  std::string_view name;  ///< without "pathfinder_"
  std::string_view help;
  std::uint64_t value;
};

/// Counts requests, and writes Prometheus's text format. Thread-safe.
class Metrics {
 public:
  static constexpr std::string_view kContentType = "text/plain; version=0.0.4; charset=utf-8";

  /// `route` is one of a few constants, never a client's text.
  void record(std::string_view route, const Outcome& outcome);

  [[nodiscard]] std::string text(std::span<const Gauge> gauges) const;

 private:
  static constexpr std::array kBucketSeconds = {0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10.0, 60.0};

  struct Totals {
    std::map<http::Status, std::uint64_t> by_status;
    std::array<std::uint64_t, kBucketSeconds.size()> at_most{};
    std::uint64_t requests = 0;
    std::uint64_t cut_off = 0;
    std::uint64_t body_bytes = 0;
    double seconds = 0;
  };

  void append_counters(std::string& out) const;
  void append_histogram(std::string& out) const;

  mutable std::mutex mutex_;
  std::map<std::string_view, Totals> routes_;
};

}  // namespace pathfinder::endpoint
