#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "loader/format.hpp"
#include "support/cores.hpp"

namespace pathfinder::query {
struct Options;
}

// The flags that several subcommands share, each list beside the functions that read it.

namespace pathfinder::cli {

/// --timeout, --memory, --adjacency-cache, and those of `evaluation_options`.
/// `default_timeout` is for the help only.
Flags evaluation_flags(const std::string& default_timeout = "none");

/// --memory, or else half of the usable memory.
std::size_t memory_limit(const Arguments& arguments);

/// --format, where it names an RDF syntax.
std::optional<loader::RdfFormat> rdf_format(const Arguments& arguments);

/// --union-default-graph, --allow-remote and --as-if-large.
query::Options evaluation_options(const Arguments& arguments);

/// --threads, for the subcommands that answer queries.
Flags threads_flag();

/// As many as --threads says, or else those of the machine. A process makes these once.
std::shared_ptr<support::Cores> chosen_cores(const Arguments& arguments);

}  // namespace pathfinder::cli
