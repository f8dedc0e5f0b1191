#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "rdf_store/term_id.hpp"

namespace pathfinder::rdf_store {

/// Which row of some arrays each id below `bound` has.
struct RowNumbers {
  static constexpr std::uint64_t kNoRow = ~std::uint64_t{0};
  static constexpr std::uint64_t kIdsPerWord = 32;

  struct Word {
    std::uint32_t has_row = 0;  ///< a bit for each id
    std::uint32_t rows_before = 0;
  };

  [[nodiscard]] std::uint64_t of(std::uint64_t id) const noexcept {
    if (id >= bound) return kNoRow;
    const auto [rows_before, has_row] = rank(id);
    return has_row ? rows_before : kNoRow;
  }

  struct Rank {
    std::uint64_t rows_before;
    bool has_row;
  };

  /// Like `of`, for a loop that would rather not branch on whether there is a row. Needs
  /// `id < bound`.
  [[nodiscard]] Rank rank(std::uint64_t id) const noexcept {
    if (words.empty()) return {id, true};
    const Word word = words[id / kIdsPerWord];
    const std::uint32_t bit = 1U << id % kIdsPerWord;
    return {word.rows_before + std::popcount(word.has_row & (bit - 1)), (word.has_row & bit) != 0};
  }

  /// The least id from `id` on that has a row, or one that is not below `bound`.
  [[nodiscard]] std::uint64_t first_from(std::uint64_t id) const noexcept {
    for (; id < bound && !words.empty(); id += kIdsPerWord - id % kIdsPerWord) {
      const std::uint32_t rest = words[id / kIdsPerWord].has_row >> id % kIdsPerWord;
      if (rest != 0) return id + std::countr_zero(rest);
    }
    return id;
  }

  std::uint64_t bound = 0;
  /// Empty if every id has a row, which may be empty, and is its number.
  std::span<const Word> words;
};

/// Arrays for a search's inner loop. They have this layout unless very few of the dictionary's
/// terms have a row, or a node is not a dictionary id below 2^32.
struct PlainRows {
  /// The neighbours of `id`, unless it is in `changed`: for those, ask the reader.
  [[nodiscard]] std::span<const std::uint32_t> of(std::uint64_t id) const noexcept {
    const std::uint64_t row = numbers.of(id);
    if (row == RowNumbers::kNoRow) return {};
    return nodes.subspan(starts[row], starts[row + 1] - starts[row]);
  }

  /// The records of a row that `of` gave; null if there are none.
  [[nodiscard]] const std::uint64_t* records_of(std::span<const std::uint32_t> row) const noexcept {
    return row.empty() ? nullptr : records + (row.data() - nodes.data()) * record_width;
  }

  RowNumbers numbers;
  std::span<const std::uint32_t> starts;  ///< of each row in `nodes`, and then the end
  std::span<const std::uint32_t> nodes;
  std::span<const TermId> changed;  ///< sorted; a small share of the rows at most
  const std::uint64_t* records = nullptr;
  std::size_t record_width = 0;
  std::uint64_t node_bound = 0;  ///< no edge leaves or reaches this id or a greater one

  /// If the set is of one predicate and has `sort_by`: all its edges in the order of that word.
  struct Stream {
    std::span<const std::uint64_t> keys;
    std::span<const std::uint32_t> sources;
    std::span<const std::uint32_t> targets;
    std::span<const std::uint32_t> places;  ///< in `nodes`
  };
  Stream stream{};
};

}  // namespace pathfinder::rdf_store
