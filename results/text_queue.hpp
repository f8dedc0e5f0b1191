#pragma once

#include <array>
#include <cstddef>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "query/values/query_terms.hpp"
#include "results/query_names.hpp"

namespace pathfinder::results {

/// Ids go in and their texts come out in the same order, fetched many at a time.
///
/// Nobody else may call on the terms between a `pop` and the moment that the queue is empty.
class TextQueue {
 public:
  /// The most texts that are fetched at once.
  static constexpr std::size_t kLargestFetch = 256;

  explicit TextQueue(support::MemoryBudget& budget) : ids_(&budget) {}

  /// Says which terms know the ids that follow. Needs an empty queue.
  void read_from(QueryTerms& terms) noexcept { terms_ = &terms; }

  void push(TermId id) { ids_.push_back(id); }
  /// How many ids wait to be fetched.
  [[nodiscard]] std::size_t waiting() const noexcept { return ids_.size() - fetched_ids_; }

  /// Valid until the next call. Needs an id in the queue.
  std::string_view pop() {
    if (next_text_ == text_count_) fetch();
    return texts_[next_text_++];
  }

 private:
  void fetch();

  QueryTerms* terms_ = nullptr;
  std::pmr::vector<TermId> ids_;
  std::size_t fetched_ids_ = 0;
  std::size_t fetch_size_ = 8;

  std::array<std::string_view, kLargestFetch> texts_;
  std::size_t text_count_ = 0;
  std::size_t next_text_ = 0;
};

}  // namespace pathfinder::results
