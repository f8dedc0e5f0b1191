#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "loader/bulk/large_array.hpp"
#include "rdf_store/quad.hpp"

namespace pathfinder::loader {

/// Tuples in memory, and a stable radix sort by one column at a time.
template <std::size_t Columns>
class BasicSortBuffer {
 public:
  using Tuple = std::array<rdf_store::TermId, Columns>;

  /// How many tuples fit in `memory`; at least one.
  static std::size_t capacity(std::size_t memory) noexcept {
    return std::max<std::size_t>(1, memory / 2 / sizeof(Tuple));
  }

  /// Holds what fits in `memory`, but no more than `most`, and at least one.
  BasicSortBuffer(std::size_t memory, std::uint64_t most);

  [[nodiscard]] std::size_t room() const noexcept { return tuples_.size() - size_; }
  [[nodiscard]] std::span<const Tuple> tuples() const noexcept { return {tuples_.data(), size_}; }

  /// Needs room.
  void push(const Tuple& tuple) noexcept {
    tuples_[size_++] = tuple;
    for (std::size_t i = 0; i < tuple.size(); ++i) {
      varying_bits_[i] |= bits_of(tuple[i]) ^ bits_of(tuples_[0][i]);
    }
  }

  /// Tuples that are equal in `column` keep their order. Bits in which all ids agree cost nothing.
  void sort_by(std::size_t column);

  void erase_where(std::size_t column, rdf_store::TermId id);
  void clear() noexcept;

 private:
  LargeArray<Tuple> tuples_;
  LargeArray<Tuple> spare_;
  std::size_t size_ = 0;
  std::array<std::uint64_t, Columns> varying_bits_ = {};
};

using SortBuffer = BasicSortBuffer<4>;
using PairBuffer = BasicSortBuffer<2>;

}  // namespace pathfinder::loader
