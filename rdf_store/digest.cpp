#include "rdf_store/digest.hpp"

#include <chrono>
#include <thread>
#include <utility>

#include "rdf_store/digest_cache.hpp"
#include "rdf_store/state.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::chrono::milliseconds kCancellationPoll{1};

/// For the snapshot, or for the one that a transaction started from.
std::shared_ptr<const Digest> find_committed(DigestSlot::Entry& entry, const Snapshot& snapshot) {
  const std::uint64_t version = snapshot.version();
  const DatedDigest held = entry.held();
  if (!held.digest || (held.oldest <= version && version <= held.newest)) return held.digest;
  DigestCache& cache = snapshot.state().resources->digests;
  const bool is_older = version < held.oldest;
  const std::optional<std::vector<Quad>> changed =
      is_older ? cache.changes(version, held.oldest) : cache.changes(held.newest, version);
  std::shared_ptr<const Digest> digest =
      changed ? held.digest->widened(*changed, snapshot) : nullptr;
  if (!is_older) entry.offer({digest, held.oldest, version});
  return digest;
}

}  // namespace

DigestSlot::DigestSlot(const Snapshot& snapshot, DigestKey key)
    : snapshot_(snapshot), key_(std::move(key)) {
  const SnapshotState& state = snapshot.state();
  entry_ = (state.committed ? state.resources->digests : *state.own_digests).entry(key_);
}

std::shared_ptr<const Digest> DigestSlot::find() {
  const SnapshotState& state = snapshot_.state();
  if (state.committed) return find_committed(*entry_, snapshot_);
  DatedDigest held = entry_->held();
  if (!held.digest) held = {find_committed(*state.resources->digests.entry(key_), snapshot_)};
  if (!held.digest || held.newest == state.own_changes.size()) return held.digest;
  held.digest = held.digest->widened(state.own_changes.subspan(held.newest), snapshot_);
  held.newest = state.own_changes.size();
  entry_->offer(held);
  return held.digest;
}

std::shared_ptr<const Digest> DigestSlot::make(const Maker& maker,
                                               const support::Cancellation& cancellation,
                                               const Digest* unwanted) {
  std::unique_lock lock(entry_->making, std::defer_lock);
  std::shared_ptr<const Digest> digest;
  while (true) {
    digest = find();
    if (digest && digest.get() != unwanted) return digest;
    if (lock.owns_lock()) break;
    cancellation.check();
    if (!lock.try_lock()) std::this_thread::sleep_for(kCancellationPoll);
  }

  const SnapshotState& state = snapshot_.state();
  entry_->spent = 0;  // an attempt that fails must be earned again
  try {
    Allowance& allowance = *state.resources->allowance;
    digest = maker(key_.name.empty() ? allowance.digests : allowance.named_digests);
  } catch (const support::LimitError& error) {
    if (error.resource() != support::LimitError::Resource::kMemory) throw;
    return nullptr;
  }
  const std::uint64_t version = state.committed ? snapshot_.version() : state.own_changes.size();
  entry_->offer({digest, version, version});
  return digest;
}

bool DigestSlot::make_room(std::size_t bytes) {
  Resources& resources = *snapshot_.state().resources;
  return resources.digests.make_room(resources.allowance->named_digests, bytes);
}

std::uint64_t DigestSlot::spend(std::uint64_t work) noexcept {
  return entry_->spent.fetch_add(work, std::memory_order_relaxed) + work;
}

}  // namespace pathfinder::rdf_store
