#include "cli/stores.hpp"

#include <vector>

#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "support/error.hpp"

namespace pathfinder::cli {
namespace {

using rdf_store::Store;

rdf_store::StoreOptions store_options(const Arguments& arguments) {
  // A process stays within a given --memory and a quarter, and the program itself needs some of
  // that. The default is half of the machine, which leaves room for larger caches.
  const std::size_t share = arguments.has("--memory") ? 5 : 2;
  auto options = rdf_store::StoreOptions::within(memory_limit(arguments) / share);
  if (const auto size = arguments.bytes("--adjacency-cache")) options.adjacency_cache = *size;
  return options;
}

}  // namespace

Flags db_flag() { return {{"--db", "DIR", "The folder of the store", Flag::Count::kOnce}}; }

Flags db_or_data_flags() {
  return {{"--db", "DIR", "The folder of the store"},
          {"--data", "FILE", "Instead of --db, load this RDF file into a temporary store; repeats",
           Flag::Count::kAny}};
}

Store open_store(const Arguments& arguments, Store::Access access,
                 const support::Cancellation& cancellation) {
  if (arguments.has("--db") == arguments.has("--data")) {
    throw support::UsageError("give either --db DIR, for a store, or --data FILE, for an RDF file");
  }
  if (const auto db = arguments.text("--db"))
    return Store::open(*db, access, store_options(arguments));

  std::vector<loader::Document> documents;
  for (const std::string& path : arguments.all("--data")) {
    documents.push_back(loader::Document::file(path));
  }
  Store store = Store::temporary(store_options(arguments));
  load_with_progress(store, documents, {.memory = memory_limit(arguments)}, cancellation);
  return store;
}

loader::LoadReport load_with_progress(Store& store, std::span<const loader::Document> documents,
                                      loader::LoadOptions options,
                                      const support::Cancellation& cancellation) {
  ProgressLine line;
  options.on_progress = [&line](const loader::LoadProgress& progress) { line.show(progress); };
  return loader::load(store, documents, options, cancellation);
}

}  // namespace pathfinder::cli
