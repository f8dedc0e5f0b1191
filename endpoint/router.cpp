#include "endpoint/router.hpp"

#include <fmt/core.h>

#include <array>
#include <string>

#include "endpoint/console/assets.hpp"
#include "endpoint/failure.hpp"
#include "endpoint/http/body_writer.hpp"
#include "endpoint/protocol/gql_protocol.hpp"
#include "endpoint/protocol/graph_store.hpp"
#include "endpoint/protocol/prefixes.hpp"
#include "endpoint/protocol/sparql_protocol.hpp"
#include "rdf_store/store.hpp"
#include "support/terminal.hpp"

namespace pathfinder::endpoint {
namespace {

using http::Refusal;
using http::Status;

constexpr std::string_view kSparql = "/sparql";
constexpr std::string_view kGql = "/gql";
constexpr std::string_view kUpdate = "/update";
constexpr std::string_view kStore = protocol::kGraphStorePath;
constexpr std::string_view kPrefixes = "/prefixes";
constexpr std::string_view kHealth = "/health";
constexpr std::string_view kMetrics = "/metrics";
constexpr std::string_view kConsole = "/";
constexpr std::string_view kUnknown = "other";

std::string_view route_of(std::string_view path) {
  if (console::find_asset(path)) return kConsole;
  for (const std::string_view route :
       {kSparql, kGql, kUpdate, kStore, kPrefixes, kHealth, kMetrics}) {
    if (!path.starts_with(route)) continue;
    const std::string_view rest = path.substr(route.size());
    if (rest.empty() || rest == "/" || (route == kStore && rest.starts_with('/'))) return route;
  }
  return kUnknown;
}

std::string methods_of(std::string_view route) {
  if (route == kSparql || route == kGql) return "GET, HEAD, POST, OPTIONS";
  if (route == kUpdate) return "POST, OPTIONS";
  if (route == kStore) return "GET, HEAD, POST, PUT, DELETE, OPTIONS";
  return "GET, HEAD, OPTIONS";
}

void require_method(const http::Request& request, std::string_view route) {
  const std::string methods = methods_of(route);
  if ((" " + methods + ",").find(" " + request.method + ",") != std::string::npos) return;
  throw Refusal(Status::kMethodNotAllowed, fmt::format("{} takes {}", route, methods),
                {{"Allow", methods}});
}

/// The gate has already refused a page that may not ask.
void send_options(http::Connection& connection, std::string_view route) {
  http::Fields fields{{"Allow", methods_of(route)}};
  if (connection.request().field("Origin")) {
    fields.emplace_back("Access-Control-Allow-Methods", methods_of(route));
    fields.emplace_back("Access-Control-Allow-Headers",
                        "Authorization, Content-Type, Accept, If-Match, If-None-Match, *");
    fields.emplace_back("Access-Control-Max-Age", "600");
  }
  connection.send({Status::kNoContent, fields});
}

void send_asset(http::Connection& connection) {
  const console::Asset asset = *console::find_asset(connection.request().path);
  const http::Fields fields{{"Content-Type", std::string(asset.content_type)},
                            {"Cache-Control", "no-cache"}};
  http::BodyWriter(connection, {Status::kOk, fields}).finish(asset.bytes);
}

void add_security_fields(http::Connection& connection, std::string_view route) {
  // Data must stay inert in a browser too: in RDF/XML, a predicate can spell an XHTML script.
  constexpr std::string_view kNothing = "default-src 'none'; frame-ancestors 'none'";
  const std::string_view policy = route == kConsole ? console::kContentSecurityPolicy : kNothing;
  connection.add_field("Content-Security-Policy", std::string(policy));
  connection.add_field("X-Content-Type-Options", "nosniff");
}

std::string for_log(std::string_view text) {
  constexpr std::size_t kLongest = 200;
  return text.empty() ? "-" : support::terminal_safe(text.substr(0, kLongest));
}

}  // namespace

void Router::handle(http::Connection& connection) {
  const http::Deadline start = http::Clock::now();
  std::string_view route = kUnknown;
  Outcome outcome;
  std::string fault;
  try {
    route = route_of(connection.read_head().path);
    dispatch(connection, route);
  } catch (const std::exception&) {
    // HEAD stops the work, by an exception, when its response is complete.
    if (!connection.is_finished()) {
      const Refusal failure = current_failure(connection);
      outcome = {.status = failure.head().status, .cut_off = connection.status().has_value()};
      if (outcome.status == Status::kInternalError) fault = failure.what();
      report(failure, connection);
    }
  }
  if (connection.is_finished()) outcome.status = *connection.status();
  outcome.body_bytes = connection.body_bytes_sent();
  outcome.seconds = http::Seconds(http::Clock::now() - start).count();
  metrics_.record(route, outcome);
  log(connection, outcome, fault);
}

void Router::dispatch(http::Connection& connection, std::string_view route) {
  const http::Request& request = connection.request();
  add_security_fields(connection, route);
  // A load balancer's probe has any Host, and learns nothing.
  if (route != kHealth || request.field("Origin")) service_.gate.require_trusted_site(connection);
  if (route == kUnknown) {
    throw Refusal(Status::kNotFound,
                  "nothing is here; queries go to /sparql or /gql, and the console is at /");
  }
  require_method(request, route);
  if (request.method == "OPTIONS") return send_options(connection, route);
  if (route == kHealth) {
    return connection.send({Status::kOk, {{"Content-Type", std::string(http::kPlainText)}}},
                           "ok\n");
  }
  if (route == kConsole) return send_asset(connection);
  service_.gate.require_reader(request);
  if (route == kMetrics) return send_metrics(connection);
  if (connection.is_surplus()) throw http::unavailable("the server has too many connections");
  protocol::Call call(service_, connection);
  if (route == kStore) return protocol::serve_graph_store(call);
  if (route == kPrefixes) return protocol::serve_prefixes(call);
  if (route == kGql) return protocol::serve_gql(call);
  route == kUpdate ? protocol::serve_update(call) : protocol::serve_sparql(call);
}

void Router::send_metrics(http::Connection& connection) const {
  const Scheduler& scheduler = service_.scheduler;
  const Lane::Load queries = scheduler.workers().load();
  const Lane::Load writes = scheduler.writer().load();
  const std::array<Gauge, 9> gauges{{
      {"queries_running", "Queries that have a worker.", queries.running},
      {"queries_stalled", "Queries that wait for their client to read.", queries.aside},
      {"queries_queued", "Queries that wait for a worker.", queries.waiting},
      {"writes_running", "1 while a write is under way.", writes.running},
      {"writes_queued", "Writes that wait for their turn.", writes.waiting},
      {"memory_used_bytes", "What requests hold of the memory budget.", scheduler.memory().used()},
      {"memory_limit_bytes", "The memory budget.", scheduler.memory().limit()},
      {"adjacency_cache_bytes", "The arrays for path search.", service_.store.adjacency_bytes()},
      {"quads", "Statements in the store.", service_.store.snapshot()->counts().quads},
  }};
  http::BodyWriter(connection,
                   {Status::kOk, {{"Content-Type", std::string(Metrics::kContentType)}}})
      .finish(metrics_.text(gauges));
}

// Neither parameters nor fields nor messages about the request are logged: any may hold a secret.
void Router::log(const http::Connection& connection, const Outcome& outcome,
                 std::string_view fault) const {
  if (!service_.settings.log) return;
  const http::Request& request = connection.request();
  std::string line =
      fmt::format("{} {} {} {} {}B {:.1f}ms", connection.socket().peer(), for_log(request.method),
                  for_log(request.path), static_cast<int>(outcome.status), outcome.body_bytes,
                  outcome.seconds * 1000);
  if (outcome.cut_off) line += " cut-off";
  if (!fault.empty()) line += " " + for_log(fault);
  service_.settings.log(line);
}

}  // namespace pathfinder::endpoint
