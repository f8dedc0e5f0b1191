#include "endpoint/metrics.hpp"

#include <fmt/core.h>

namespace pathfinder::endpoint {
namespace {

/// The samples of one name, which the format wants together, below their description.
class Family {
 public:
  Family(std::string_view name, std::string_view type, std::string_view help, std::string& out)
      : name_(name), out_(out) {
    out_ += fmt::format("# HELP pathfinder_{0} {1}\n# TYPE pathfinder_{0} {2}\n", name, help, type);
  }

  /// `tail` is what follows the name: a suffix and the labels.
  template <typename Number>
  void add(std::string_view tail, Number value) const {
    out_ += fmt::format("pathfinder_{}{} {}\n", name_, tail, value);
  }

 private:
  std::string_view name_;
  std::string& out_;
};

std::string labels(std::string_view route) { return fmt::format(R"({{route="{}"}})", route); }

template <typename Value>
std::string labels(std::string_view route, std::string_view name, Value value) {
  return fmt::format(R"({{route="{}",{}="{}"}})", route, name, value);
}

}  // namespace

void Metrics::record(std::string_view route, const Outcome& outcome) {
  const std::lock_guard lock(mutex_);
  Totals& totals = routes_[route];
  ++totals.by_status[outcome.status];
  ++totals.requests;
  totals.cut_off += outcome.cut_off ? 1 : 0;
  totals.body_bytes += outcome.body_bytes;
  totals.seconds += outcome.seconds;
  for (std::size_t i = 0; i < kBucketSeconds.size(); ++i) {
    if (outcome.seconds <= kBucketSeconds[i]) ++totals.at_most[i];
  }
}

void Metrics::append_counters(std::string& out) const {
  const Family requests("http_requests_total", "counter", "Requests that have ended.", out);
  for (const auto& [route, totals] : routes_) {
    for (const auto& [status, count] : totals.by_status) {
      requests.add(labels(route, "code", static_cast<int>(status)), count);
    }
  }
  const Family cut_off("http_responses_cut_off_total", "counter",
                       "Responses that failed after their first byte.", out);
  for (const auto& [route, totals] : routes_) cut_off.add(labels(route), totals.cut_off);
  const Family bytes("http_response_bytes_total", "counter", "Bytes of bodies sent.", out);
  for (const auto& [route, totals] : routes_) bytes.add(labels(route), totals.body_bytes);
}

void Metrics::append_histogram(std::string& out) const {
  const Family durations("http_request_duration_seconds", "histogram",
                         "From the first byte of a request to the last of its response.", out);
  for (const auto& [route, totals] : routes_) {
    for (std::size_t i = 0; i < kBucketSeconds.size(); ++i) {
      durations.add("_bucket" + labels(route, "le", kBucketSeconds[i]), totals.at_most[i]);
    }
    durations.add("_bucket" + labels(route, "le", "+Inf"), totals.requests);
    durations.add("_sum" + labels(route), totals.seconds);
    durations.add("_count" + labels(route), totals.requests);
  }
}

std::string Metrics::text(std::span<const Gauge> gauges) const {
  std::string out;
  for (const Gauge& gauge : gauges)
    Family(gauge.name, "gauge", gauge.help, out).add("", gauge.value);
  const std::lock_guard lock(mutex_);
  append_counters(out);
  append_histogram(out);
  return out;
}

}  // namespace pathfinder::endpoint
