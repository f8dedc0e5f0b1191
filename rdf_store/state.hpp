#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <span>

#include "rdf_store/adjacency/adjacency_cache.hpp"
#include "rdf_store/dictionary/text_cache.hpp"
#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/store.hpp"
#include "rdf_store/tables/summary.hpp"
#include "support/cancellation.hpp"

// What is behind Store and Snapshot. Only the store's own sources include this.

namespace pathfinder::rdf_store {

/// What all snapshots of an open store share. It goes with the last of them.
struct Resources {
  Resources(Folder opened, const StoreOptions& options);

  Folder folder;
  Database database;
  TextCache texts;
  AdjacencyCache adjacency;
};

struct SnapshotState {
  std::shared_ptr<Resources> resources;
  View view;
  Summary summary;
  /// False for a transaction's view of its own changes, which must not reach the shared caches.
  bool committed = true;
  std::uint64_t committed_id_bound = 0;
};

struct Store::State {
  State(Folder folder, const StoreOptions& options);

  /// The database as it is now. No write may be under way.
  [[nodiscard]] std::shared_ptr<const Snapshot> take_snapshot(const Summary& summary) const;

  const std::shared_ptr<Resources> resources;
  std::mutex mutex;
  std::condition_variable writer_left;
  bool has_writer = false;
  std::shared_ptr<const Snapshot> latest;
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
  [[nodiscard]] Resources& resources() const noexcept { return *state_->resources; }

  /// Shows readers what has been written to the database. `changed` holds the quads that were
  /// inserted or erased, unless they are too many to list.
  void publish(const Summary& summary, std::optional<std::span<const Quad>> changed);

  /// Lets the next writer in.
  void leave() noexcept;

 private:
  std::shared_ptr<Store::State> state_;
  std::shared_ptr<const Snapshot> base_;
  bool left_ = false;
};

}  // namespace pathfinder::rdf_store
