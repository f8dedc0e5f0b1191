#include "pathfinder/store.hpp"

#include <fmt/core.h>

#include <utility>

#include "api/running_query.hpp"
#include "loader/load.hpp"
#include "rdf_store/store.hpp"
#include "support/cores.hpp"
#include "support/error.hpp"

namespace pathfinder {
namespace {

std::shared_ptr<support::Cores> make_cores(std::optional<std::size_t> threads) {
  if (threads && (*threads < 1 || *threads > support::Cores::kMost)) {
    throw support::UsageError(fmt::format("threads takes a number from 1 to {}, not {}",
                                          support::Cores::kMost, *threads));
  }
  return std::make_shared<support::Cores>(threads ? *threads : support::Cores::of_machine());
}

}  // namespace

struct Store::State {
  std::shared_ptr<support::Cores> cores;
  rdf_store::Store store;
};

Store::Store(std::shared_ptr<State> state) noexcept : state_(std::move(state)) {}

Store Store::open(const std::string& folder, const StoreOptions& options) try {
  using Access = rdf_store::Store::Access;
  auto caches = options.cache_memory ? rdf_store::StoreOptions::within(*options.cache_memory)
                                     : rdf_store::StoreOptions();
  std::shared_ptr<support::Cores> cores = make_cores(options.threads);
  caches.read_threads = cores->count();
  const Access access = options.read_only ? Access::kRead : Access::kCreate;
  return Store(std::make_shared<State>(
      State{std::move(cores), rdf_store::Store::open(folder, access, caches)}));
} catch (...) {
  api::rethrow_as_public();
}

Store Store::temporary() try {
  return Store(std::make_shared<State>(State{make_cores({}), rdf_store::Store::temporary()}));
} catch (...) {
  api::rethrow_as_public();
}

std::uint64_t Store::load(const std::vector<std::string>& files, const LoadOptions& options) try {
  const std::optional<loader::RdfFormat> format = loader::format_named(options.format);
  const bool is_table = loader::is_table_format(options.format);
  if (!format && !is_table && !options.format.empty()) {
    throw support::UsageError(
        "'" + options.format +
        "' is no RDF format; use nt, nq, ttl, trig or rdfxml, or csv or tsv for a table");
  }
  std::vector<loader::Document> documents;
  documents.reserve(files.size());
  for (const std::string& file : files) {
    documents.push_back(
        {.name = file, .format = format, .base = options.base_iri, .is_table = is_table});
  }
  loader::LoadOptions how{.graph = options.graph, .shared_blank_nodes = options.shared_blank_nodes};
  how.tables.base = options.base_iri;
  how.memory = options.memory.value_or(how.memory);
  const api::Stoppable stop(options.stop);
  return loader::load(state_->store, documents, how, stop.cancellation()).added;
} catch (...) {
  api::rethrow_as_public();
}

void Store::update(std::string_view request, const RequestOptions& options) {
  execute(request, options);
}

Results Store::execute(std::string_view request, const RequestOptions& options) try {
  return Results(std::make_shared<api::RunningQuery>(state_->store, request, options));
} catch (...) {
  api::rethrow_as_public();
}

Results Store::query(std::string_view query, const RequestOptions& options) const try {
  return Results(
      std::make_shared<api::RunningQuery>(state_->store.snapshot(), query, options, state_->cores));
} catch (...) {
  api::rethrow_as_public();
}

}  // namespace pathfinder
