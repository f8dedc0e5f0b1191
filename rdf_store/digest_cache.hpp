#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "rdf_store/adjacency/change_log.hpp"
#include "rdf_store/digest.hpp"

namespace pathfinder::rdf_store {

/// A digest, and the versions that it is right for. A transaction's versions are the numbers of
/// quads that it has changed.
struct DatedDigest {
  std::shared_ptr<const Digest> digest;
  std::uint64_t oldest = 0;
  std::uint64_t newest = 0;
};

struct DigestSlot::Entry {
  [[nodiscard]] DatedDigest held();
  /// Takes it unless a newer one is held.
  void offer(const DatedDigest& dated);

  std::mutex making;
  std::atomic<std::uint64_t> spent{0};
  std::uint64_t last_use = 0;  ///< guarded by the cache

 private:
  std::mutex mutex_;
  DatedDigest held_;
};

/// The digests of a store or of a transaction. Thread-safe.
class DigestCache {
 public:
  /// Takes every commit, before any reader can see it.
  void record(std::uint64_t version, std::optional<std::span<const Quad>> changed);

  /// The quads that changed between two versions, if the log goes back so far.
  [[nodiscard]] std::optional<std::vector<Quad>> changes(std::uint64_t older, std::uint64_t newer);

  [[nodiscard]] std::shared_ptr<DigestSlot::Entry> entry(const DigestKey& key);

  /// As DigestSlot::make_room. `memory` is that of the digests with a name.
  [[nodiscard]] bool make_room(const support::MemoryBudget& memory, std::size_t bytes);

 private:
  using Entries = std::map<DigestKey, std::shared_ptr<DigestSlot::Entry>>;

  std::mutex mutex_;
  ChangeLog log_;
  Entries entries_;
  Entries named_;
  std::uint64_t clock_ = 0;
};

}  // namespace pathfinder::rdf_store
