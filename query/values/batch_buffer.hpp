#pragma once

#include <cstddef>
#include <cstdint>
#include <memory_resource>
#include <span>
#include <vector>

#include "query/values/batch.hpp"
#include "query/values/query_terms.hpp"
#include "query/values/variable_set.hpp"
#include "support/byte_size.hpp"
#include "support/check.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query {

/// A row of a BatchBuffer that is being filled in.
class OpenRow {
 public:
  explicit OpenRow(Row row) noexcept : row_(row) {}

  /// Needs one of the buffer's own columns.
  TermId& operator[](Variable variable) const noexcept {
    return const_cast<TermId&>(Batch(row_).column(variable).front());
  }
  [[nodiscard]] Row view() const noexcept { return row_; }

  /// Joins the row with one binding: false if the variable has another value. kNoTerm always fits.
  bool unify(Variable variable, TermId value, QueryTerms& terms) const {
    TermId& held = (*this)[variable];
    if (held != kNoTerm) return value == kNoTerm || terms.same(held, value);
    held = value;
    return true;
  }

 private:
  Row row_;
};

/// Owns the columns of a batch, and the loose terms in them. It is filled by rows or by columns.
class BatchBuffer {
 public:
  /// `width` is the number of variables of the query. The references outlive this.
  BatchBuffer(VariableSet variables, std::size_t width, QueryTerms& terms,
              support::MemoryBudget& budget);

  BatchBuffer(const BatchBuffer&) = delete;
  BatchBuffer& operator=(const BatchBuffer&) = delete;

  /// Empties the buffer and makes room for `capacity` rows.
  void reset(std::size_t capacity);

  /// Appends a copy of `row`. Needs room.
  OpenRow push(Row row) noexcept {
    PATHFINDER_DEBUG_CHECK(size_ < capacity_);
    TermId* cell = ids_.data() + size_++;
    for (const Variable variable : variables_) {
      *cell = row[variable];
      cell += stride_;
    }
    return OpenRow(rows()[size_ - 1]);
  }
  /// Takes the last row back.
  void pop() noexcept { --size_; }

  /// Appends the rows of `batch` with these indexes, which may repeat. Needs room.
  void gather(Batch batch, std::span<const std::uint32_t> indexes) noexcept;
  /// The same, but `added` takes the first of `values`, if it is one of `variables()`.
  void gather(Batch batch, std::span<const std::uint32_t> indexes, Variable added,
              std::span<const TermId> values) noexcept;
  /// Appends all of `batch`, with copies of its loose terms, so that they outlast it. Needs room.
  void keep(Batch batch);
  /// Appends `count` rows that are yet to be written through `column`. Needs room.
  void grow(std::size_t count) noexcept {
    PATHFINDER_DEBUG_CHECK(count <= room());
    size_ += count;
  }

  /// All the room for one of `variables()`.
  [[nodiscard]] std::span<TermId> column(Variable variable) noexcept {
    PATHFINDER_DEBUG_CHECK(variables_.contains(variable));
    return {const_cast<TermId*>(table_.batch(1).column(variable).data()), capacity_};
  }

  [[nodiscard]] const VariableSet& variables() const noexcept { return variables_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t room() const noexcept { return capacity_ - size_; }
  /// About what it holds.
  [[nodiscard]] std::size_t bytes() const noexcept {
    return sizeof(*this) + ids_.size() * sizeof(TermId) + scratch_.bytes();
  }
  /// Long paths and texts fill a batch before its rows do.
  [[nodiscard]] bool full() const noexcept {
    return size_ == capacity_ || scratch_.bytes() > support::kMebibyte;
  }
  /// Valid until the next `reset`.
  [[nodiscard]] Batch rows() const noexcept { return table_.batch(size_); }

  QueryTerms::Scratch& scratch() noexcept { return scratch_; }

 private:
  void gather_column(Variable variable, Batch batch,
                     std::span<const std::uint32_t> indexes) noexcept;

  VariableSet variables_;
  ColumnTable table_;
  std::pmr::vector<TermId> ids_;  ///< column after column, `stride_` apart
  QueryTerms::Scratch scratch_;
  std::size_t stride_ = 0;
  std::size_t capacity_ = 0;
  std::size_t size_ = 0;
};

}  // namespace pathfinder::query
