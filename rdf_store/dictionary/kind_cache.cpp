#include "rdf_store/dictionary/kind_cache.hpp"

#include <algorithm>
#include <new>

#include "support/error.hpp"

namespace pathfinder::rdf_store {

KindTable::KindTable(std::uint64_t word_count, support::MemoryBudget& budget)
    : bound(word_count * kIdsPerWord),
      memory(budget, word_count * sizeof(std::uint64_t)),
      words(static_cast<std::uint64_t*>(std::calloc(word_count, sizeof(std::uint64_t)))) {
  if (!words) throw std::bad_alloc();
}

std::shared_ptr<KindTable> KindCache::current(std::uint64_t id_bound) {
  const std::lock_guard lock(mutex_);
  const std::uint64_t covered = current_ ? current_->bound : 0;
  if (covered >= id_bound) return current_;
  // A new table starts empty, so it has room for the store to grow.
  constexpr std::uint64_t kSpareIds = 16'384;
  const std::uint64_t words =
      std::min((id_bound + id_bound / 2 + kSpareIds) / KindTable::kIdsPerWord,
               budget_.limit() / 2 / sizeof(std::uint64_t));
  if (words * KindTable::kIdsPerWord <= covered) return current_;
  try {
    current_ = std::make_shared<KindTable>(words, budget_);
  } catch (const support::LimitError&) {
    return current_;  // texts tell the kinds of the other ids
  }
  return current_;
}

}  // namespace pathfinder::rdf_store
