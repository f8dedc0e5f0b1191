#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "support/check.hpp"

namespace pathfinder::pathmodes {

/// A radix heap: a priority queue for Dijkstra's algorithm, where no key is less than the last one
/// popped. It reads and writes memory sequentially, so it has fewer cache misses than a binary
/// heap. Items with equal keys leave in the order in which they came.
///
/// An item has a `double key` of 0 or more, and the bits of such doubles sort as their values do.
/// Bucket 0 holds the items whose key equals the last one popped. Bucket b holds those whose
/// highest bit that differs from it is bit b - 1.
template <typename Item>
class RadixQueue {
 public:
  explicit RadixQueue(std::pmr::memory_resource& memory) : buckets_(kBuckets, &memory) {}

  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }

  void clear() noexcept {
    buckets_[0].clear();
    for (std::size_t bucket = 1; size_ != 0 && bucket < kBuckets; ++bucket)
      buckets_[bucket].clear();
    size_ = taken_ = 0;
    least_ = 0;
  }

  /// A key that rounding has put below the last one taken is raised to that.
  void push(Item item) {
    if (!(item.key > least_)) item.key = least_;
    buckets_[bucket_of(item)].push_back(item);
    ++size_;
  }

  /// Needs `!empty()`.
  Item pop() {
    PATHFINDER_DEBUG_CHECK(!empty());
    if (taken_ == buckets_[0].size()) refill();
    --size_;
    return buckets_[0][taken_++];
  }

  /// Items that have the key of the last one taken, and come next. Valid until the queue changes.
  [[nodiscard]] std::span<const Item> ties() const noexcept {
    return std::span(buckets_[0]).subspan(taken_);
  }

 private:
  static constexpr std::size_t kBuckets = 64;  // the sign bit never differs

  [[nodiscard]] std::size_t bucket_of(const Item& item) const noexcept {
    return std::bit_width(std::bit_cast<std::uint64_t>(item.key) ^
                          std::bit_cast<std::uint64_t>(least_));
  }

  void refill() {
    buckets_[0].clear();
    taken_ = 0;
    auto& nearest = *std::find_if(buckets_.begin(), buckets_.end(),
                                  [](const auto& bucket) { return !bucket.empty(); });
    least_ = nearest.front().key;
    for (const Item& item : nearest) least_ = std::min(least_, item.key);
    for (const Item& item : nearest) buckets_[bucket_of(item)].push_back(item);
    nearest.clear();
  }

  std::pmr::vector<std::pmr::vector<Item>> buckets_;
  std::size_t size_ = 0;
  std::size_t taken_ = 0;  ///< from bucket 0
  double least_ = 0;
};

}  // namespace pathfinder::pathmodes
