#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "rdf_store/format.hpp"
#include "rdf_store/snapshot.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::rdf_store {

/// The memory that an open store may use. Each cache fills only as it is needed.
struct StoreOptions {
  std::size_t block_cache = 256 * support::kMebibyte;    ///< blocks of the files
  std::size_t text_cache = 256 * support::kMebibyte;     ///< decoded blocks of the dictionary
  std::size_t write_buffer = 16 * support::kMebibyte;    ///< commits that are only in the log
  std::size_t adjacency_cache = 2 * support::kGibibyte;  ///< arrays for path search

  /// After how many seeks path search moves to arrays; by default, once they have cost about what
  /// the arrays would. 0 builds them at once. An `adjacency_cache` of 0 never does.
  std::optional<std::uint64_t> seeks_before_arrays;

  /// How many threads may read scattered blocks for one query, while those are in memory.
  std::size_t read_threads = 1;

  /// For tests: a load stores the arrays of every predicate, however small and whatever they take.
  bool stores_all_arrays = false;

  /// Caches that together take at most `bytes`.
  static StoreOptions within(std::size_t bytes);
};

/// A folder of quads and their dictionary. Thread-safe.
///
/// Read through `snapshot()`; write through a Transaction or a BulkLoad. The files close when the
/// store and all of these are gone. Whatever touches the files throws StorageError if they are
/// damaged or the disk fails.
class Store {
 public:
  enum class Access : std::uint8_t {
    kRead,   ///< writes nothing, works beside a writer, and follows its commits
    kWrite,  ///< refused while anyone else has the store open for writing
    kCreate  ///< like kWrite, and makes the store if the folder is missing or empty
  };

  /// Throws StorageError for a folder that is no store, or is one of a newer format.
  static Store open(const std::string& folder, Access access, const StoreOptions& options = {});

  /// An empty, writable store that never waits for the disk and is removed when closed.
  static Store temporary(const StoreOptions& options = {});

  Store(Store&&) noexcept = default;
  Store& operator=(Store&&) noexcept = default;

  /// The state after the last commit. For kRead, it looks at the folder and reopens if need be.
  [[nodiscard]] std::shared_ptr<const Snapshot> snapshot() const;

  [[nodiscard]] bool writable() const noexcept;
  [[nodiscard]] const std::string& folder() const noexcept;
  [[nodiscard]] std::uint64_t bytes_on_disk() const;
  /// What the arrays for path search take now.
  [[nodiscard]] std::size_t adjacency_bytes() const noexcept;

 private:
  friend class WriteTurn;
  struct State;

  explicit Store(std::shared_ptr<State> state);

  std::shared_ptr<State> state_;
};

}  // namespace pathfinder::rdf_store
