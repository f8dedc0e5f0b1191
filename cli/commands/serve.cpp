#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <thread>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/request_log.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "endpoint/server.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/terminal.hpp"
#include "support/text_decoding.hpp"

namespace pathfinder::cli {
namespace {

constexpr std::chrono::duration<double> kDefaultDrain{10};
constexpr std::uint64_t kMostThreads = 100'000;

Flags server_flags() {
  const endpoint::Settings usual;
  return {
      {"--host", "ADDRESS",
       fmt::format("Listen here; 0.0.0.0 is everywhere (default: {})", usual.host)},
      {"--port", "PORT", fmt::format("0 takes any free port (default: {})", usual.port)},
      {"--allow-update", "", "Accept SPARQL Update, and writes to /gql and /store"},
      {"--token-file", "FILE", "Require this file's token, as a Bearer token or a Basic password"},
      {"--public-reads", "", "Require the token for writes only"},
      {"--cors", "ORIGIN", "Let pages of this origin, or of any (*), send requests; repeats",
       Flag::Count::kAny},
      {"--allow-host", "NAME", "Answer to this host name, as behind a proxy; repeats",
       Flag::Count::kAny},
      {"--workers", "N", "Long queries that run at once (default: two a core, at least 4)"},
      {"--queue", "N",
       fmt::format("Requests that may wait for a worker (default: {})", usual.capacity.queue)},
      {"--max-connections", "N",
       fmt::format("Open connections (default: {})", usual.limits.connections)},
      {"--max-body", "SIZE",
       fmt::format("Largest body of a request (default: {})",
                   support::format_byte_size(usual.limits.body_size))},
      {"--idle-timeout", "SECONDS",
       fmt::format("Drop a client that neither sends nor reads (default: {:g})",
                   usual.limits.idle_time.count())},
      {"--drain", "SECONDS",
       fmt::format("Time for running requests to end after SIGTERM (default: {:g})",
                   kDefaultDrain.count())},
      {"--quiet", "", "Log no requests"},
  };
}

std::string read_token(const std::string& file, const support::Cancellation& cancellation) {
  constexpr std::string_view kSpace = " \t\r\n";
  std::string token =
      support::decode_text(support::read_file(file, 16 * support::kKibibyte, cancellation));
  token.erase(token.find_last_not_of(kSpace) + 1).erase(0, token.find_first_not_of(kSpace));
  if (token.empty() || token.find_first_of("\r\n") != std::string::npos) {
    throw support::UsageError(fmt::format(
        "{0} must hold a token on one line; make one with: openssl rand -hex 32 > {0}", file));
  }
  return token;
}

endpoint::Permissions permissions_of(const Arguments& arguments,
                                     const support::Cancellation& cancellation) {
  const std::optional<std::string> token_file = arguments.text("--token-file");
  return {.allow_update = arguments.has("--allow-update"),
          .token = token_file ? read_token(*token_file, cancellation) : "",
          .public_reads = arguments.has("--public-reads"),
          .origins = arguments.all("--cors"),
          .hosts = arguments.all("--allow-host")};
}

endpoint::Settings settings_of(const Arguments& arguments,
                               const support::Cancellation& cancellation) {
  endpoint::Settings settings;
  const auto take = [](auto& setting, const auto& given) {
    if (given) setting = *given;
  };
  take(settings.host, arguments.text("--host"));
  take(settings.port, arguments.number("--port", 0, std::numeric_limits<std::uint16_t>::max()));
  take(settings.timeout, arguments.seconds("--timeout"));
  take(settings.capacity.workers, arguments.number("--workers", 1, kMostThreads));
  take(settings.capacity.queue, arguments.number("--queue", 0, kMostThreads));
  take(settings.limits.connections, arguments.number("--max-connections", 1, kMostThreads));
  take(settings.limits.body_size, arguments.bytes("--max-body"));
  take(settings.limits.idle_time, arguments.seconds("--idle-timeout"));
  settings.capacity.memory = memory_limit(arguments);
  settings.permissions = permissions_of(arguments, cancellation);
  settings.evaluation = evaluation_options(arguments);
  settings.evaluation.cores = chosen_cores(arguments);
  return settings;
}

/// The usual soft limit of 1,024 is too low for the connections and the store's files together.
void raise_open_file_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

void announce(const std::string& url, const rdf_store::Store& store,
              const endpoint::Permissions& permissions) {
  const bool needs_token = !permissions.token.empty() && !permissions.public_reads;
  tell(fmt::format(
      "Listening on {0} with {1} statements, {2}. Ctrl-C stops it.\n"
      "  Open {0}/ in a browser, or try:\n"
      "  curl {0}/sparql{3} -d format=table --data-urlencode 'query=SELECT * {{ ?s ?p ?o }} LIMIT "
      "5'",
      url, support::group_digits(store.snapshot()->counts().quads),
      permissions.allow_update ? "open to updates" : "read-only", needs_token ? " -u :TOKEN" : ""));
}

void serve(const Arguments& arguments, const support::Cancellation& cancellation) {
  using Access = rdf_store::Store::Access;
  RequestLog log;
  endpoint::Settings settings = settings_of(arguments, cancellation);
  if (!arguments.has("--quiet")) settings.log = [&log](std::string_view line) { log.write(line); };
  const auto drain = arguments.seconds("--drain").value_or(kDefaultDrain);
  endpoint::Server::check(settings);
  raise_open_file_limit();
  rdf_store::Store store = open_store(
      arguments, settings.permissions.allow_update ? Access::kCreate : Access::kRead, cancellation);

  endpoint::Server server(store, settings);
  announce(server.url(), store, settings.permissions);
  if (settings.permissions.allow_update && arguments.has("--data")) {
    tell("warning: with --data, updates are lost when the server stops; --db DIR keeps them");
  }
  while (!cancellation.stopped()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  log.write(fmt::format("stopping; running requests have {:g} s to end", drain.count()));
  server.stop(drain);
}

}  // namespace

Command serve_command() {
  return {
      .name = "serve",
      .summary = "Serve SPARQL, GQL and a web console over HTTP",
      .example =
          "pathfinder serve --data people.ttl\n"
          "pathfinder serve --db people --host 0.0.0.0 --allow-update --token-file token",
      .flags = db_or_data_flags() + server_flags() + threads_flag() + evaluation_flags("60") +
               Flags{{"--base", "IRI", "Tables: their IRIs start with this (default: urn:pg:)"}} +
               data_reading_flags(),
      .run = serve};
}

}  // namespace pathfinder::cli
