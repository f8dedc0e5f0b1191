#pragma once

#include <cstdint>
#include <utility>

#include "rdf_store/term_id.hpp"
#include "support/hash_table.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// A set of ids that takes little memory whether they are few or lie close together.
class IdBitmap {
 public:
  /// `budget` outlives this.
  explicit IdBitmap(support::MemoryBudget& budget) : words_(&budget) {}

  /// True if it is new.
  bool insert(TermId id) {
    std::uint64_t& word = words_[bits_of(id) / 64];
    const std::uint64_t bit = std::uint64_t{1} << bits_of(id) % 64;
    return (std::exchange(word, word | bit) & bit) == 0;
  }

  /// Takes time in the number of ids, however many there once were.
  void clear() {
    constexpr std::size_t kFewSlots = 256;
    words_.clear();
    if (words_.bucket_count() > kFewSlots) words_.rehash(0);
  }

 private:
  support::HashMap<std::uint64_t, std::uint64_t> words_;  ///< those that are not 0
};

}  // namespace pathfinder::rdf_store
