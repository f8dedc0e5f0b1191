#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "sparql/terms/query_terms.hpp"

namespace pathfinder::sparql::results {

/// Ids go in and their texts come out in the same order, fetched many at a time.
///
/// Nobody else may call on the terms between a `pop` and the moment that the queue is empty.
class TextQueue {
 public:
  TextQueue(QueryTerms& terms, support::MemoryBudget& budget) : terms_(terms), ids_(&budget) {}

  void push(TermId id) { ids_.push_back(id); }
  /// How many ids were pushed since the queue was last empty.
  [[nodiscard]] std::size_t pushed() const noexcept { return ids_.size(); }

  /// Valid until the next call. Needs an id in the queue.
  std::string_view pop() {
    const std::size_t place = popped_ % kFetch;
    if (place == 0) {
      const std::size_t count = std::min(kFetch, ids_.size() - popped_);
      terms_.texts(std::span(ids_).subspan(popped_, count), texts_);
    }
    if (++popped_ == ids_.size()) {
      ids_.clear();
      popped_ = 0;
    }
    return texts_[place];
  }

  static constexpr std::size_t kFetch = 256;

 private:
  QueryTerms& terms_;
  std::pmr::vector<TermId> ids_;
  std::size_t popped_ = 0;
  std::array<std::string_view, kFetch> texts_;
};

}  // namespace pathfinder::sparql::results
