#include "cli/options.hpp"

#include <fmt/core.h>

#include "cli/machine.hpp"
#include "query/options.hpp"
#include "query/remote/url.hpp"
#include "support/error.hpp"

namespace pathfinder::cli {

Flags evaluation_flags(const std::string& default_timeout) {
  return {
      {"--timeout", "SECONDS", fmt::format("Time limit (default: {})", default_timeout)},
      {"--memory", "SIZE", "Memory limit, as in 512M or 4G (default: half of the machine's)"},
      {"--adjacency-cache", "SIZE",
       "Memory for the arrays that speed up path search (default: a share of --memory)"},
      {"--union-default-graph", "", "Make the default graph the merge of all graphs"},
      {"--allow-remote", "URL-PREFIX", "Let SERVICE and LOAD reach URLs under this; repeats",
       Flag::Count::kAny},
      {"--as-if-large", "", "For tests: use on any data the methods that pay only on much"},
  };
}

std::size_t memory_limit(const Arguments& arguments) {
  return arguments.bytes("--memory").value_or(usable_memory() / 2);
}

std::optional<loader::RdfFormat> rdf_format(const Arguments& arguments) {
  const auto name = arguments.text("--format");
  if (!name) return {};
  if (const auto format = loader::format_named(*name)) return format;
  throw support::UsageError(
      fmt::format("--format takes nt, nq, ttl, trig or rdfxml, not \"{}\"", *name));
}

query::Options evaluation_options(const Arguments& arguments) {
  query::Options options;
  options.union_default_graph = arguments.has("--union-default-graph");
  options.as_if_large = arguments.has("--as-if-large");
  options.allow_remote = arguments.all("--allow-remote");
  for (const std::string& prefix : options.allow_remote)
    query::remote::require_valid_prefix(prefix);
  return options;
}

Flags threads_flag() {
  return {{"--threads", "N", "How many threads a query may use (default: one a core)"}};
}

std::shared_ptr<support::Cores> chosen_cores(const Arguments& arguments) {
  const auto threads = arguments.number("--threads", 1, support::Cores::kMost);
  return std::make_shared<support::Cores>(threads ? *threads : support::Cores::of_machine());
}

}  // namespace pathfinder::cli
