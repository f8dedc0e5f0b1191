#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "pathfinder/export.hpp"
#include "pathfinder/parameter.hpp"
#include "pathfinder/results.hpp"
#include "pathfinder/warning.hpp"

// Later versions add members at the end of the option structs: fill them by name.

namespace pathfinder {

struct StoreOptions {
  /// Writes nothing, works beside a writer, and sees each of its commits.
  bool read_only = false;
  /// Bytes for all the store's caches together; by default about 2.5 GiB, filled as needed.
  std::optional<std::size_t> cache_memory{};
  /// How many threads a query may use, the caller's included: 1 to 1024, by default one a core.
  /// Queries that run at the same time share them. With 1, a query runs on the caller's alone.
  std::optional<std::size_t> threads{};
};

struct LoadOptions {
  std::string graph{};  ///< the IRI of the graph for statements that name none
  /// "nt", "nq", "ttl", "trig", "rdfxml", "csv" or "tsv"; else by name or content.
  std::string format{};
  std::string base_iri{};               ///< by default, the file's own; for tables, "urn:pg:"
  std::optional<std::size_t> memory{};  ///< bytes past which the load spills to disk; else 1 GiB
  bool shared_blank_nodes = false;      ///< a label is one blank node in all the files
  std::stop_token stop{};               ///< a request to stop, from any thread, cancels the load
};

/// For a query or an update.
struct RequestOptions {
  std::string base_iri{};  ///< for relative IRIs, unless the text has a BASE
  /// Counts from the call, and goes on counting while the results are read.
  std::optional<std::chrono::duration<double>> timeout{};
  std::optional<std::size_t> memory{};      ///< in bytes
  bool union_default_graph = false;         ///< without FROM, the default graph is the merge of all
  std::vector<std::string> allow_remote{};  ///< URL prefixes that SERVICE and LOAD may reach
  bool allow_files = false;                 ///< LOAD may read `file:` IRIs
  std::stop_token stop{};  ///< a request to stop, from any thread, cancels the work
  /// Hears of each warning as it is found: in `query` or `update`, or as the results are read. Some
  /// come only when they are read to the end. It must not throw.
  std::function<void(const Warning&)> on_warning{};
  std::string language{};  ///< "sparql" or "gql"; by default the first words tell
  std::map<std::string, Parameter> parameters{};  ///< for GQL, by name without the "$"
};

/// An RDF dataset on disk. Thread-safe; a copy is another handle to the same open store.
class PATHFINDER_EXPORT Store {
 public:
  /// Makes the store if the folder is missing or empty, unless it is opened read-only. One process
  /// at a time may have a store open for writing.
  static Store open(const std::string& folder, const StoreOptions& options = {});

  /// An empty store that is removed when its last handle, Results and Solution are gone.
  static Store temporary();

  /// Adds RDF files, plain or compressed, all or nothing. Returns how many statements were new.
  std::uint64_t load(const std::vector<std::string>& files, const LoadOptions& options = {});

  /// Runs a SPARQL update or a GQL script as one transaction, which is on disk on return.
  void update(std::string_view request, const RequestOptions& options = {});

  /// Like `update`. The results have the rows of a last RETURN, if there is one, and the `changes`.
  Results execute(std::string_view request, const RequestOptions& options = {});

  /// Parses and plans a query in SPARQL or GQL; reading the results does the work.
  [[nodiscard]] Results query(std::string_view query, const RequestOptions& options = {}) const;

 private:
  struct State;
  explicit Store(std::shared_ptr<State> state) noexcept;

  std::shared_ptr<State> state_;
};

}  // namespace pathfinder
