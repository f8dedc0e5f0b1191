#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <span>

#include "rdf_store/adjacency/adjacency_cache.hpp"
#include "rdf_store/dictionary/kind_cache.hpp"
#include "rdf_store/dictionary/text_cache.hpp"
#include "rdf_store/digest_cache.hpp"
#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/read_ahead.hpp"
#include "rdf_store/engine/write_watch.hpp"
#include "rdf_store/graph_versions.hpp"
#include "rdf_store/store.hpp"
#include "rdf_store/tables/prefix_record.hpp"
#include "rdf_store/tables/summary.hpp"
#include "support/cancellation.hpp"

// What is behind Store and Snapshot. Only the store's own sources include this.

namespace pathfinder::rdf_store {

/// The memory of a Store, which holds however many times it has its folder open.
struct Allowance {
  explicit Allowance(const StoreOptions& options);

  DatabaseMemory database;
  support::MemoryBudget texts;
  support::MemoryBudget digests;  ///< and the kinds of terms
  support::MemoryBudget named_digests;
  support::MemoryBudget adjacency;
  std::optional<std::uint64_t> seeks_before_arrays;
  bool stores_all_arrays;
  ReadAhead read_ahead;
};

/// One opening of the folder, shared by the snapshots taken from it. It goes with the last of them.
struct Resources {
  Resources(Folder opened, std::shared_ptr<Allowance> memory);

  /// For the writer, and not after a write that failed: the disk may yet hold that one's catalogue.
  void remove_unlisted_array_files() const noexcept;

  std::shared_ptr<Allowance> allowance;
  Folder folder;
  Database database;
  TextCache texts;
  KindCache kinds;
  DigestCache digests;
  PrefixReader prefixes;
  /// Random. Another store in the same folder, or a restored one, may have the same versions.
  const std::uint64_t opening;
  GraphVersions graph_versions;
  AdjacencyCache adjacency;  ///< last, since its threads use the others
};

struct SnapshotState {
  std::shared_ptr<Resources> resources;
  View view;
  Summary summary;
  /// False for a transaction's view of its own changes, which must not reach the shared caches.
  bool committed = true;
  std::uint64_t committed_id_bound = 0;
  // Only a view that is not committed has these.
  std::span<const Quad> own_changes{};  ///< what it has inserted or erased, in that order
  DigestCache* own_digests = nullptr;
};

struct Store::State {
  State(Folder opened, const StoreOptions& options);

  [[nodiscard]] std::shared_ptr<const Snapshot> latest();

  const std::string folder;
  const bool writable;
  const std::shared_ptr<Allowance> allowance;

 private:
  friend class WriteTurn;

  void open(Folder opened);
  void follow_writer();
  void set_latest(std::shared_ptr<const Snapshot> snapshot);

  std::mutex mutex_;  ///< guards the next three
  std::condition_variable writer_left_;
  bool has_writer_ = false;
  std::shared_ptr<const Snapshot> latest_;

  std::atomic<std::uint64_t> openings_begun_{0};
  std::mutex opening_mutex_;  ///< guards the next three
  WriteWatch watch_{folder};
  std::uint64_t latest_opening_ = 0;  ///< the number of the one that `latest_` is from
  std::uint64_t stamp_ = 0;           ///< of the folder just before that
};

/// The right to be the store's one writer.
class WriteTurn {
 public:
  /// Waits for it. Throws StorageError if the store is not writable.
  WriteTurn(Store& store, const support::Cancellation& cancellation);
  WriteTurn(const WriteTurn&) = delete;
  WriteTurn& operator=(const WriteTurn&) = delete;
  ~WriteTurn() { leave(); }

  /// The store when the turn began.
  [[nodiscard]] const std::shared_ptr<const Snapshot>& base() const noexcept { return base_; }
  [[nodiscard]] Resources& resources() const noexcept { return *base_->state().resources; }

  /// Call it before writing what a reader of a format before `format` would misread.
  void require_format(int format) const {
    if (base_->format() < format) resources().folder.raise_format(format);
  }

  /// Shows readers what has been written to the database. `changed` holds the quads that were
  /// inserted or erased, unless they are too many to list. If memory runs out here the process
  /// ends, since a writer that went on from the old snapshot would damage the store.
  void publish(const Summary& summary, std::optional<std::span<const Quad>> changed) noexcept;

  /// Lets the next writer in.
  void leave() noexcept;

 private:
  std::shared_ptr<Store::State> state_;
  std::shared_ptr<const Snapshot> base_;
  bool left_ = false;
};

}  // namespace pathfinder::rdf_store
