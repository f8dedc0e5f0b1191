#include "rdf_store/state.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <random>
#include <utility>

#include "rdf_store/adjacency/catalogue.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::chrono::milliseconds kCancellationPoll{10};

Database::Mode mode_for(const Folder& folder) {
  if (folder.temporary()) return Database::Mode::kTemporary;
  if (folder.is_new()) return Database::Mode::kCreate;
  return folder.writable() ? Database::Mode::kWrite : Database::Mode::kRead;
}

std::uint64_t random_number() {
  std::random_device device;
  return std::uniform_int_distribution<std::uint64_t>()(device);
}

/// The database as it is now. No write may be under way.
std::shared_ptr<const Snapshot> take_snapshot(const std::shared_ptr<Resources>& resources,
                                              const Summary& summary) {
  // A new store has nothing to read. With no RocksDB snapshot open, the files of its first load get
  // no sequence number; files that have one are all rewritten, just to clear it.
  View view = summary.version == 0 ? View() : resources->database.view();
  return std::make_shared<const Snapshot>(std::make_unique<const SnapshotState>(
      SnapshotState{resources, std::move(view), summary, true, summary.id_bound}));
}

}  // namespace

Allowance::Allowance(const StoreOptions& options)
    : database(options),
      texts(options.text_cache),
      digests(options.text_cache / 2),
      named_digests(options.adjacency_cache / 2),
      adjacency(options.adjacency_cache),
      seeks_before_arrays(options.seeks_before_arrays),
      stores_all_arrays(options.stores_all_arrays),
      read_ahead(*database.blocks, options.read_threads) {}

Resources::Resources(Folder opened, std::shared_ptr<Allowance> memory)
    : allowance(std::move(memory)),
      folder(std::move(opened)),
      database(folder.path(), mode_for(folder), allowance->database),
      texts(allowance->texts),
      kinds(allowance->digests),
      opening(random_number()),
      adjacency(allowance->adjacency, allowance->seeks_before_arrays) {
  // A writer that was killed may have left some.
  if (folder.writable()) remove_unlisted_array_files();
  if (!folder.is_new()) return;
  Batch batch;
  Summary().write(batch);
  database.write(batch);
  folder.finish_creation();
}

void Resources::remove_unlisted_array_files() const noexcept {
  try {
    const Catalogue catalogue(database.view());
    for (const std::string& name : list_folder(folder.path())) {
      const auto has_name = [&](const StoredArrays& entry) { return entry.file.name() == name; };
      if (is_array_file(name) && std::ranges::none_of(catalogue.entries(), has_name))
        std::remove((folder.path() + '/').append(name).c_str());
    }
  } catch (const std::exception&) {
    // They only take room, and the next writer tries again.
  }
}

Store::State::State(Folder opened, const StoreOptions& options)
    : folder(opened.path()),
      writable(opened.writable()),
      allowance(std::make_shared<Allowance>(options)) {
  open(std::move(opened));
}

std::shared_ptr<const Snapshot> Store::State::latest() {
  if (!writable) follow_writer();
  const std::lock_guard lock(mutex_);
  return latest_;
}

void Store::State::open(Folder opened) {
  const std::uint64_t number = ++openings_begun_;
  const std::uint64_t stamp = watch_.stamp();
  const auto resources = std::make_shared<Resources>(std::move(opened), allowance);
  const Summary summary = Summary::read(resources->database.view());
  set_latest(take_snapshot(resources, summary));
  latest_opening_ = number;
  stamp_ = stamp;
}

/// RocksDB's read-only database stays as it was opened, so a reader opens the folder anew.
void Store::State::follow_writer() {
  const std::uint64_t begun_before = openings_begun_;
  const std::lock_guard lock(opening_mutex_);
  // An opening that began during this call has every commit from before the call.
  if (latest_opening_ > begun_before) return;
  if (watch_.stamp() != stamp_) open(Folder(folder, Access::kRead));
}

void Store::State::set_latest(std::shared_ptr<const Snapshot> snapshot) {
  const std::lock_guard lock(mutex_);
  latest_.swap(snapshot);  // the old one may close a database, which it does after the unlock
}

WriteTurn::WriteTurn(Store& store, const support::Cancellation& cancellation)
    : state_(store.state_) {
  if (!store.writable()) {
    throw support::StorageError("the store " + store.folder() + " is open for reading only");
  }
  std::unique_lock lock(state_->mutex_);
  while (state_->has_writer_) {
    cancellation.check();
    state_->writer_left_.wait_for(lock, kCancellationPoll);
  }
  state_->has_writer_ = true;
  base_ = state_->latest_;
}

void WriteTurn::publish(const Summary& summary,
                        std::optional<std::span<const Quad>> changed) noexcept {
  resources().adjacency.record(summary.version, changed);
  resources().digests.record(summary.version, changed);
  resources().graph_versions.record(summary.version, changed);
  state_->set_latest(take_snapshot(base_->state().resources, summary));
}

void WriteTurn::leave() noexcept {
  if (std::exchange(left_, true)) return;
  const std::lock_guard lock(state_->mutex_);
  state_->has_writer_ = false;
  state_->writer_left_.notify_one();
}

}  // namespace pathfinder::rdf_store
