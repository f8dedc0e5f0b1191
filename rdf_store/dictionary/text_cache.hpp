#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "rdf_store/dictionary/text_block.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// Decoded blocks of the dictionary, for all snapshots: a committed id never changes its text.
/// Thread-safe.
///
/// Blocks are only ever added to a generation, so whoever holds one reads it with no lock or
/// reference count. A full generation is replaced by an empty one, and goes with its last reader.
class TextCache {
 public:
  class Generation {
   public:
    Generation(support::MemoryBudget& budget, std::size_t slots, std::size_t capacity,
               bool is_sparing)
        : budget_(budget), capacity_(capacity), is_sparing_(is_sparing), slots_(slots) {}
    Generation(const Generation&) = delete;
    Generation& operator=(const Generation&) = delete;
    ~Generation();

    /// The only block here that may hold `id`, or null.
    [[nodiscard]] const TextBlock* candidate(TermId id) const noexcept {
      return slots_[slot_of(id)].load(std::memory_order_acquire);
    }

    /// Adds a copy of the whole block that holds `id`, with at least the texts in `wanted`. Null if
    /// there is no room.
    const TextBlock* add(TermId id, const TextBlock& block, std::uint64_t wanted);

    [[nodiscard]] bool full() const noexcept { return full_.load(std::memory_order_relaxed); }

   private:
    [[nodiscard]] std::size_t slot_of(TermId id) const noexcept {
      return bits_of(id) / kBlockTexts & (slots_.size() - 1);
    }
    bool add_chunk();

    support::MemoryBudget& budget_;
    std::size_t capacity_;
    bool is_sparing_;  ///< keeps only the texts that were asked for, while a block has few of them
    std::vector<std::atomic<const TextBlock*>> slots_;
    std::atomic<bool> full_{false};

    std::mutex mutex_;
    std::vector<std::span<char>> chunks_;
    std::size_t allocated_ = 0;
    std::span<char> free_;
  };

  explicit TextCache(support::MemoryBudget& budget) : budget_(budget) {}

  /// The generation to read and add to. `id_bound` sizes a new one.
  [[nodiscard]] std::shared_ptr<Generation> current(std::uint64_t id_bound);

 private:
  support::MemoryBudget& budget_;
  std::mutex mutex_;
  std::shared_ptr<Generation> current_;
};

}  // namespace pathfinder::rdf_store
