#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <mutex>

#include "support/c_library.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// Two bits for each of the first ids of the dictionary, all 0 until a KindReader sets them.
struct KindTable {
  static constexpr std::uint64_t kIdsPerWord = 32;

  /// Throws LimitError.
  KindTable(std::uint64_t word_count, support::MemoryBudget& budget);

  std::uint64_t bound;  ///< above its ids
  support::Reservation memory;
  /// Read and written atomically. From `calloc`, whose pages cost nothing until they are used.
  support::CHandle<std::uint64_t, std::free> words;
};

/// The KindTable of all snapshots: a committed id never changes its kind. Thread-safe.
class KindCache {
 public:
  explicit KindCache(support::MemoryBudget& budget) : budget_(budget) {}

  /// A table for the ids below `id_bound`, or for as many as there is room for. It may be null.
  [[nodiscard]] std::shared_ptr<KindTable> current(std::uint64_t id_bound);

 private:
  support::MemoryBudget& budget_;
  std::mutex mutex_;
  std::shared_ptr<KindTable> current_;
};

}  // namespace pathfinder::rdf_store
