#include "rdf_store/engine/block_cache.hpp"

#include <rocksdb/cache.h>

#include <algorithm>
#include <bit>
#include <chrono>
#include <cstddef>
#include <cstdint>

#include "support/byte_size.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::size_t kFirstCapacity = 64 * support::kMebibyte;
constexpr std::size_t kGrowthStep = support::kMebibyte;
constexpr std::size_t kGrowthPerSeek = 256;
constexpr std::size_t kScannedBytesPerGrowth = 4;

/// A seek takes a few microseconds from memory, and at least this long from a disk.
constexpr std::chrono::microseconds kSlowSeek{50};
constexpr int kLeastSlowSamples = 3;

}  // namespace

BlockCache::BlockCache(std::size_t limit)
    : limit_(limit),
      allowed_(std::min(limit, kFirstCapacity)),
      cache_(rocksdb::NewLRUCache(allowed_)) {}

void BlockCache::note_sampled_seek(Clock::duration time) {
  // Threads may lose one another's samples, which does no harm.
  const std::uint32_t before = slow_samples_.load(std::memory_order_relaxed);
  const std::uint32_t after = before << 1 | (time >= kSlowSeek ? 1 : 0);
  if (after != before) slow_samples_.store(after, std::memory_order_relaxed);
  allow(kSeeksPerSample * kGrowthPerSeek);
}

void BlockCache::note_scan(std::size_t bytes) { allow(bytes / kScannedBytesPerGrowth); }

bool BlockCache::waits_for_disk() const noexcept {
  return std::popcount(slow_samples_.load(std::memory_order_relaxed)) >= kLeastSlowSamples;
}

void BlockCache::allow(std::size_t bytes) {
  if (allowed_.load(std::memory_order_relaxed) >= limit_) return;
  const std::size_t before = allowed_.fetch_add(bytes, std::memory_order_relaxed);
  const std::size_t after = before + bytes;
  if (after >= limit_ || after / kGrowthStep != before / kGrowthStep)
    cache_->SetCapacity(std::min(after, limit_));
}

}  // namespace pathfinder::rdf_store
