#include "cli/stores.hpp"

#include <algorithm>
#include <vector>

#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "cli/standard_streams.hpp"
#include "cli/tables.hpp"
#include "support/cores.hpp"
#include "support/error.hpp"

namespace pathfinder::cli {
namespace {

using rdf_store::Store;

/// The code, libraries, stacks and fixed buffers of the running program.
constexpr std::size_t kProgramSize = 36 * support::kMebibyte;

/// A process stays within a given --memory and a quarter. The default is half of the machine,
/// which leaves room for larger caches.
std::size_t cache_size(const Arguments& arguments) {
  return memory_limit(arguments) / (arguments.has("--memory") ? 5 : 2);
}

/// How far the program and the caches reach past that quarter. The work always keeps some room.
std::size_t overhead(const Arguments& arguments) {
  const std::size_t quarter = memory_limit(arguments) / 4;
  const std::size_t fixed = arguments.has("--memory") ? kProgramSize + cache_size(arguments) : 0;
  return std::min(fixed - std::min(fixed, quarter), 3 * quarter);
}

rdf_store::StoreOptions store_options(const Arguments& arguments) {
  auto options = rdf_store::StoreOptions::within(cache_size(arguments));
  if (const auto size = arguments.bytes("--adjacency-cache")) options.adjacency_cache = *size;
  options.read_threads = chosen_cores(arguments)->count();
  if (arguments.has("--as-if-large")) {
    options.seeks_before_arrays = 0;
    options.stores_all_arrays = true;
  }
  return options;
}

}  // namespace

WorkMemory::WorkMemory(const Arguments& arguments)
    : budget_(memory_limit(arguments)), overhead_(budget_, overhead(arguments)) {}

Flags db_flag() { return {{"--db", "DIR", "The folder of the store", Flag::Count::kOnce}}; }

Flags db_or_data_flags() {
  return {{"--db", "DIR", "The folder of the store"},
          {"--data", "FILE",
           "Instead of --db, load this RDF file or table into a temporary store; repeats",
           Flag::Count::kAny}};
}

Flags data_reading_flags() {
  return Flags{{"--skip-errors", "", "Leave out the bad lines of --data"}} + table_flags();
}

Store open_store(const Arguments& arguments, Store::Access access,
                 const support::Cancellation& cancellation) {
  if (arguments.has("--db") == arguments.has("--data")) {
    throw support::UsageError(
        "give either --db DIR, for a store, or --data FILE, for an RDF file or a table");
  }
  if (const auto db = arguments.text("--db"))
    return Store::open(*db, access, store_options(arguments));

  const std::vector<std::string> paths = arguments.all("--data");
  std::vector<loader::Document> documents(paths.size());
  std::transform(paths.begin(), paths.end(), documents.begin(), loader::Document::file);
  Store store = Store::temporary(store_options(arguments));
  const loader::LoadOptions options = {.memory = memory_limit(arguments),
                                       .skip_errors = arguments.has("--skip-errors"),
                                       .tables = table_options(arguments)};
  const loader::LoadReport report = load_with_progress(store, documents, options, cancellation);
  tell_problems(report);
  // A table does not show its prefixes, so its user could not tell why a query finds nothing.
  if (!report.tables.empty() && !report.lost_prefixes.empty()) {
    for (const std::string& note : report.lost_prefixes) tell(note);
    tell("  the data is not affected; a query can declare such an IRI with PREFIX");
  }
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
