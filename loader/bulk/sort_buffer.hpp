#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "loader/bulk/large_array.hpp"
#include "rdf_store/quad.hpp"

namespace pathfinder::loader {

/// Tuples in memory, and a stable radix sort by one column at a time.
class SortBuffer {
 public:
  /// Holds what fits in `memory`, but no more than `most`, and at least one.
  SortBuffer(std::size_t memory, std::uint64_t most);

  [[nodiscard]] std::size_t room() const noexcept { return tuples_.size() - size_; }
  [[nodiscard]] std::span<const rdf_store::Tuple> tuples() const noexcept {
    return {tuples_.data(), size_};
  }

  /// Needs room.
  void push(const rdf_store::Tuple& tuple) noexcept {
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
  LargeArray<rdf_store::Tuple> tuples_;
  LargeArray<rdf_store::Tuple> spare_;
  std::size_t size_ = 0;
  std::array<std::uint64_t, 4> varying_bits_ = {};
};

}  // namespace pathfinder::loader
