#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>

namespace rocksdb {
class Cache;
}

namespace pathfinder::rdf_store {

/// RocksDB's cache of blocks, and what its readers have seen of the disk. Thread-safe.
///
/// The cache starts small, and grows to its limit far more slowly than seeks read blocks. Memory
/// that a process has not touched yet costs more than reading a block from the kernel's cache does,
/// and one search of a huge store reads most blocks only once.
class BlockCache {
 public:
  using Clock = std::chrono::steady_clock;

  /// Readers report one seek in so many.
  static constexpr unsigned kSeeksPerSample = 16;

  explicit BlockCache(std::size_t limit);

  [[nodiscard]] const std::shared_ptr<rocksdb::Cache>& cache() const noexcept { return cache_; }

  void note_sampled_seek(Clock::duration time);
  void note_scan(std::size_t bytes);

  /// Whether many of the latest seeks have waited for the disk.
  [[nodiscard]] bool waits_for_disk() const noexcept;

 private:
  void allow(std::size_t bytes);

  const std::size_t limit_;
  std::atomic<std::size_t> allowed_;
  std::shared_ptr<rocksdb::Cache> cache_;
  std::atomic<std::uint32_t> slow_samples_{0};  ///< a bit for each of the latest
};

}  // namespace pathfinder::rdf_store
