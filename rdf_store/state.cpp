#include "rdf_store/state.hpp"

#include <chrono>
#include <utility>

#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::chrono::milliseconds kCancellationPoll{10};

Database::Mode mode_for(const Folder& folder) {
  if (folder.temporary()) return Database::Mode::kTemporary;
  if (folder.is_new()) return Database::Mode::kCreate;
  return folder.writable() ? Database::Mode::kWrite : Database::Mode::kRead;
}

}  // namespace

Resources::Resources(Folder opened, const StoreOptions& options)
    : folder(std::move(opened)),
      database(folder.path(), mode_for(folder), options),
      texts(options.text_cache),
      adjacency(options.adjacency_cache, options.seeks_before_arrays) {
  if (!folder.is_new()) return;
  Batch batch;
  Summary().write(batch);
  database.write(batch);
  folder.finish_creation();
}

Store::State::State(Folder folder, const StoreOptions& options)
    : resources(std::make_shared<Resources>(std::move(folder), options)),
      latest(take_snapshot(Summary::read(resources->database.view()))) {}

std::shared_ptr<const Snapshot> Store::State::take_snapshot(const Summary& summary) const {
  return std::make_shared<const Snapshot>(std::make_unique<const SnapshotState>(
      SnapshotState{resources, resources->database.view(), summary, true, summary.id_bound}));
}

WriteTurn::WriteTurn(Store& store, const support::Cancellation& cancellation)
    : state_(store.state_) {
  if (!store.writable()) {
    throw support::StorageError("the store " + store.folder() + " is open for reading only");
  }
  std::unique_lock lock(state_->mutex);
  while (state_->has_writer) {
    cancellation.check();
    state_->writer_left.wait_for(lock, kCancellationPoll);
  }
  state_->has_writer = true;
  base_ = state_->latest;
}

void WriteTurn::publish(const Summary& summary, std::optional<std::span<const Quad>> changed) {
  resources().adjacency.record(summary.version, changed);
  std::shared_ptr<const Snapshot> snapshot = state_->take_snapshot(summary);
  const std::lock_guard lock(state_->mutex);
  state_->latest.swap(snapshot);
}

void WriteTurn::leave() noexcept {
  if (std::exchange(left_, true)) return;
  const std::lock_guard lock(state_->mutex);
  state_->has_writer = false;
  state_->writer_left.notify_one();
}

}  // namespace pathfinder::rdf_store
