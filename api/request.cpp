#include "api/request.hpp"

#include <fmt/core.h>

#include <utility>

#include "query/remote/url.hpp"
#include "support/error.hpp"
#include "support/iri.hpp"

namespace pathfinder::api {

Request::Request(const RequestOptions& given, std::shared_ptr<support::Cores> cores)
    : options{.union_default_graph = given.union_default_graph,
              .allow_remote = given.allow_remote,
              .allow_files = given.allow_files,
              .cores = std::move(cores)},
      stop(given.stop, given.timeout),
      budget(given.memory.value_or(support::MemoryBudget::kUnlimited)),
      warnings([listener = given.on_warning](const support::Diagnostic& warning) {
        if (listener) listener({warning.text(), warning.position.line, warning.position.column});
      }) {
  for (const std::string& prefix : given.allow_remote) query::remote::require_valid_prefix(prefix);
  if (!given.base_iri.empty() && !support::is_valid_iri(given.base_iri)) {
    throw support::UsageError(
        fmt::format("base_iri takes an absolute IRI, not \"{}\"", given.base_iri));
  }
}

}  // namespace pathfinder::api
