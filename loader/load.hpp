#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "loader/reader.hpp"
#include "loader/table/options.hpp"
#include "support/byte_size.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {
class Store;
}

namespace pathfinder::loader {

struct LoadProgress {
  enum class Phase : std::uint8_t { kReading, kNumbering, kSorting, kWriting, kLinking };

  Phase phase = Phase::kReading;
  std::uint64_t statements = 0;  ///< read so far
  /// How far the phase has come, in a unit of its own. A total of 0 is unknown.
  std::uint64_t done = 0;
  std::uint64_t total = 0;
};

struct LoadOptions {
  /// The IRI of the graph for statements that name none; empty for the default graph.
  std::string graph;
  /// Past this, terms and statements spill to the store's disk.
  std::size_t memory = support::kGibibyte;
  /// Leave out the bad lines of a line-based file or a table. Other errors still stop the load.
  bool skip_errors = false;
  /// A label is the same blank node in all the documents of this load.
  bool shared_blank_nodes = false;
  /// 0 is one a core.
  unsigned threads = 0;
  /// Called often, from any thread, but one call at a time.
  std::function<void(const LoadProgress&)> on_progress;
  TableOptions tables;
};

struct LoadReport {
  static constexpr std::size_t kMaxErrors = 100;

  std::uint64_t statements = 0;  ///< read, duplicates included
  std::uint64_t added = 0;       ///< those that the store did not hold
  std::vector<TableReport> tables;
  std::vector<std::string> warnings;  ///< mostly about what tables hold, each with its place
  std::uint64_t skipped_lines = 0;
  /// Ends of the edges of tables that no node file lists, and that were not in the store.
  std::uint64_t unlisted_nodes = 0;
  std::vector<std::string> errors;         ///< the place and the cause for the first skipped lines
  std::vector<std::string> lost_prefixes;  ///< PrefixCollector::notes
};

/// Adds `documents` and their prefixes to `store`, all or nothing. Terms are numbered in the order
/// of their first appearance, and triple terms and the blank reifiers of tables in the order of
/// their triples, whatever the memory and the number of threads. Then it stores the adjacency of
/// large predicates; if only that fails or is cancelled, the report has a warning.
///
/// Throws what `read_statements` throws, StorageError, and UsageError for a bad option.
LoadReport load(rdf_store::Store& store, std::span<const Document> documents,
                const LoadOptions& options = {}, const support::Cancellation& cancellation = {});

}  // namespace pathfinder::loader
