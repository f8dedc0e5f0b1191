#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <numeric>
#include <span>
#include <vector>

#include "query/values/variable.hpp"
#include "rdf_store/term_id.hpp"
#include "support/check.hpp"

namespace pathfinder::query {

inline constexpr std::size_t kMostBatchRows = 2048;

/// Indexes of some rows of a batch, ascending.
using Selection = std::vector<std::uint32_t>;

/// Makes `rows` 0, 1, ..., `count` - 1.
inline void select_all(std::size_t count, Selection& rows) {
  rows.resize(count);
  std::iota(rows.begin(), rows.end(), 0);
}

/// For each variable of a query, by index, the start of its column.
using ColumnStarts = const rdf_store::TermId* const*;

/// A view of one solution.
class Row {
 public:
  Row() = default;
  Row(ColumnStarts columns, std::size_t index) noexcept : columns_(columns), index_(index) {}

  /// kNoTerm if it is unbound.
  [[nodiscard]] rdf_store::TermId operator[](Variable variable) const noexcept {
    return columns_[index_of(variable)][index_];
  }

 private:
  friend class Batch;

  ColumnStarts columns_ = nullptr;
  std::size_t index_ = 0;
};

/// A view of up to kMostBatchRows solutions, as a column of ids for each variable.
///
/// Only the variables that are bound and still needed have memory of their own. All others share
/// one column of kNoTerm.
class Batch {
 public:
  Batch() = default;
  Batch(ColumnStarts columns, std::size_t first, std::size_t size) noexcept
      : columns_(columns), first_(first), size_(size) {
    PATHFINDER_DEBUG_CHECK(first + size <= kMostBatchRows);
  }
  explicit Batch(Row row) noexcept : Batch(row.columns_, row.index_, 1) {}

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }

  [[nodiscard]] Row operator[](std::size_t index) const noexcept {
    PATHFINDER_DEBUG_CHECK(index < size_);
    return {columns_, first_ + index};
  }
  /// Needs a batch that is not empty.
  [[nodiscard]] std::span<const rdf_store::TermId> column(Variable variable) const noexcept {
    return {columns_[index_of(variable)] + first_, size_};
  }

  [[nodiscard]] Batch first(std::size_t count) const noexcept {
    return {columns_, first_, std::min(count, size_)};
  }
  /// All but the first `count` rows.
  [[nodiscard]] Batch after(std::size_t count) const noexcept {
    PATHFINDER_DEBUG_CHECK(count <= size_);
    return {columns_, first_ + count, size_ - count};
  }

 private:
  ColumnStarts columns_ = nullptr;
  std::size_t first_ = 0;
  std::size_t size_ = 0;
};

/// Says where the columns of a batch are. It owns none of them. At first all are unbound.
class ColumnTable {
 public:
  /// `width` is the number of variables of the query.
  explicit ColumnTable(std::size_t width,
                       std::pmr::memory_resource* memory = std::pmr::get_default_resource())
      : starts_(width, kUnbound.data(), memory) {}

  void set(Variable variable, const rdf_store::TermId* column) noexcept {
    starts_[index_of(variable)] = column;
  }

  /// Valid while `*this` lives, and it changes with it.
  [[nodiscard]] Batch batch(std::size_t size) const noexcept { return {starts_.data(), 0, size}; }

 private:
  static constexpr std::array<rdf_store::TermId, kMostBatchRows> kUnbound{};

  std::pmr::vector<const rdf_store::TermId*> starts_;
};

/// One solution that owns its ids. At first it binds nothing.
class Solution {
 public:
  explicit Solution(std::size_t width) : ids_(width), table_(width) {
    for (std::uint32_t i = 0; i < width; ++i) table_.set(Variable{i}, &ids_[i]);
  }
  Solution(Solution&&) noexcept = default;

  rdf_store::TermId& operator[](Variable variable) noexcept { return ids_[index_of(variable)]; }

  /// Valid while `*this` lives, and it changes with it.
  [[nodiscard]] Row row() const noexcept { return table_.batch(1)[0]; }

 private:
  std::vector<rdf_store::TermId> ids_;
  ColumnTable table_;
};

}  // namespace pathfinder::query
