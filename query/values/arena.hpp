#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "support/memory_budget.hpp"

namespace pathfinder::query {

/// Hands out memory that never moves and is all given back at once. It takes none until asked.
class Arena {
 public:
  using Word = std::uint64_t;

  explicit Arena(support::MemoryBudget& budget) noexcept : blocks_(&budget) {}

  /// Room for `bytes`, aligned as a Word. Throws LimitError.
  void* allocate(std::size_t bytes) {
    const std::size_t words = (bytes + sizeof(Word) - 1) / sizeof(Word);
    if (words > free_.size()) open_block(words);
    Word* const room = free_.data();
    free_ = free_.subspan(words);
    used_ += words * sizeof(Word);
    return room;
  }

  std::string_view copy(std::string_view text);

  /// Ends the life of all that was handed out. The blocks stay, to be filled again.
  void clear() noexcept;
  /// The bytes handed out since the last `clear`.
  [[nodiscard]] std::size_t used() const noexcept { return used_; }

 private:
  void open_block(std::size_t words);

  std::pmr::vector<std::pmr::vector<Word>> blocks_;
  std::size_t opened_ = 0;  ///< how many of the blocks are in use
  std::span<Word> free_;
  std::size_t used_ = 0;
};

}  // namespace pathfinder::query
