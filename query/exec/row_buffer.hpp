#pragma once

#include <cstddef>
#include <memory>
#include <memory_resource>
#include <span>
#include <vector>

#include "query/exec/thread_context.hpp"
#include "support/byte_size.hpp"

namespace pathfinder::query::exec {

/// A row that is being filled in.
class OpenRow {
 public:
  explicit OpenRow(std::span<TermId> ids) noexcept : ids_(ids) {}

  TermId& operator[](Variable variable) const noexcept { return ids_[index_of(variable)]; }
  [[nodiscard]] std::span<TermId> ids() const noexcept { return ids_; }

  /// Joins the row with one binding: false if the variable has another value. kNoTerm always fits.
  bool unify(Variable variable, TermId value, QueryTerms& terms) const {
    TermId& held = (*this)[variable];
    if (held != kNoTerm) return value == kNoTerm || terms.same(held, value);
    held = value;
    return true;
  }

 private:
  std::span<TermId> ids_;
};

/// The batch that an operator is writing, and the loose terms in it.
class RowBuffer {
 public:
  explicit RowBuffer(ThreadContext& context) : context_(context), ids_(&context.budget) {}

  /// Empties the buffer and makes room for `capacity` rows.
  void reset(std::size_t capacity) {
    width_ = context_.width();
    if (ids_.size() < capacity * width_) ids_.resize(capacity * width_);
    capacity_ = capacity;
    size_ = 0;
    if (scratch_) scratch_->clear();
  }

  /// Appends a copy of `row`. Needs `room() > 0`.
  OpenRow push(Row row) noexcept {
    TermId* const copy = ids_.data() + size_++ * width_;
    for (std::size_t i = 0; i < row.size(); ++i) copy[i] = row[i];
    return OpenRow({copy, width_});
  }
  /// Takes the last row back.
  void pop() noexcept { --size_; }

  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] std::size_t room() const noexcept { return capacity_ - size_; }
  /// Long paths and texts fill a batch before its rows do.
  [[nodiscard]] bool full() const noexcept {
    return size_ == capacity_ || (scratch_ && scratch_->bytes() > support::kMebibyte);
  }
  [[nodiscard]] Batch rows() const noexcept { return {ids_.data(), width_, size_}; }

  QueryTerms::Scratch& scratch() {
    if (!scratch_) scratch_ = std::make_unique<QueryTerms::Scratch>(context_.terms);
    return *scratch_;
  }

 private:
  ThreadContext& context_;
  std::pmr::vector<TermId> ids_;
  std::unique_ptr<QueryTerms::Scratch> scratch_;
  std::size_t width_ = 0;
  std::size_t capacity_ = 0;
  std::size_t size_ = 0;
};

}  // namespace pathfinder::query::exec
