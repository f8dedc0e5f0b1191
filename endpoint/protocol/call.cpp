#include "endpoint/protocol/call.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "endpoint/http/text.hpp"
#include "support/iri.hpp"
#include "support/spelling.hpp"

namespace pathfinder::endpoint::protocol {

using http::Refusal;
using http::Status;

Call::Call(const Service& service, http::Connection& connection)
    : service_(service), connection_(connection), body_memory_(service.scheduler.budget()) {
  parameters_.add_encoded(request().query);
}

http::ParameterisedValue Call::content_type() const {
  return http::ParameterisedValue::parse(request().field("Content-Type").value_or(""));
}

std::string Call::read_body() {
  // RFC 9110, section 14.5: the part would be taken for the whole.
  if (request().field("Content-Range")) {
    throw Refusal(Status::kBadRequest,
                  "a request cannot be resumed or sent in ranges; send the whole body, with no "
                  "Content-Range");
  }
  if (!support::same_ignoring_case(request().field("Content-Encoding").value_or("identity"),
                                   "identity")) {
    throw Refusal(Status::kUnsupportedMediaType, "send the body without a Content-Encoding",
                  {{"Accept-Encoding", "identity"}});
  }
  return connection_.read_body(body_memory_);
}

void Call::require_utf8(std::string_view body) const {
  const std::string charset =
      http::lower_case(http::find_field(content_type().parameters, "charset").value_or("utf-8"));
  if (charset == "utf-8" || charset == "utf8") return;
  // Some Java clients label every text ISO-8859-1.
  if (!charset.starts_with("utf") && std::all_of(body.begin(), body.end(), absl::ascii_isascii))
    return;
  throw Refusal(Status::kUnsupportedMediaType,
                fmt::format("the body must be UTF-8, not {:.40}", charset));
}

std::string Call::url_of(std::string_view path) const {
  const bool behind_tls = request().field("X-Forwarded-Proto") == "https";
  return fmt::format("{}://{}{}", behind_tls ? "https" : "http",
                     request().host.empty() ? "localhost" : request().host, path);
}

TimeLimit Call::time_limit() const {
  const TimeLimit& limit = service_.settings.timeout;
  const std::string_view* text = parameters_.single("timeout");
  if (text == nullptr || text->empty()) return limit;
  double seconds = -1;
  const char* end = text->data() + text->size();
  if (std::from_chars(text->data(), end, seconds).ptr != end || !std::isfinite(seconds) ||
      seconds < 0) {
    throw Refusal(Status::kBadRequest,
                  "the parameter \"timeout\" takes seconds, as in timeout=2.5");
  }
  // Clients written for Virtuoso send 0 for "no wish".
  if (seconds == 0 || (limit && limit->count() < seconds)) return limit;
  return http::Seconds(seconds);
}

void Call::read(const Scheduler::Read& work) {
  service_.scheduler.read(connection_, time_limit(), work);
}

void Call::write(const Scheduler::Write& work) {
  service_.scheduler.write(connection_, time_limit(), work);
}

void Call::write_and_reply(const Scheduler::WriteWithReply& work) {
  service_.scheduler.write_and_reply(connection_, time_limit(), work);
}

std::string checked_iri(std::string_view iri, std::string_view name) {
  if (support::is_valid_iri(iri)) return std::string(iri);
  throw Refusal(Status::kBadRequest,
                fmt::format("{} must be an absolute IRI, without angle brackets or spaces; it is "
                            "\"{}\"",
                            name, iri.substr(0, 200)));
}

}  // namespace pathfinder::endpoint::protocol
