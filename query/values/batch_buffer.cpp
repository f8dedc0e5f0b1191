#include "query/values/batch_buffer.hpp"

#include <algorithm>
#include <utility>

#include "support/check.hpp"

namespace pathfinder::query {

BatchBuffer::BatchBuffer(VariableSet variables, std::size_t width, QueryTerms& terms,
                         support::MemoryBudget& budget)
    : variables_(std::move(variables)), table_(width, &budget), ids_(&budget), scratch_(terms) {}

void BatchBuffer::reset(std::size_t capacity) {
  PATHFINDER_CHECK(capacity <= kMostBatchRows);
  capacity_ = size_ = 0;
  scratch_.clear();
  if (capacity > stride_) {
    // Columns that start a multiple of the page size apart would evict each other from the cache.
    constexpr std::size_t kCacheLine = 8;
    const std::size_t stride = capacity > kCacheLine ? capacity + kCacheLine : capacity;
    ids_.resize(stride * variables_.size());
    stride_ = stride;
    for (std::size_t i = 0; const Variable variable : variables_) {
      table_.set(variable, ids_.data() + stride_ * i++);
    }
  }
  capacity_ = capacity;
}

void BatchBuffer::gather_column(Variable variable, Batch batch,
                                std::span<const std::uint32_t> indexes) noexcept {
  const TermId* const from = batch.column(variable).data();
  TermId* to = column(variable).data() + size_;
  for (const std::uint32_t index : indexes) *to++ = from[index];
}

void BatchBuffer::gather(Batch batch, std::span<const std::uint32_t> indexes) noexcept {
  if (indexes.empty()) return;
  for (const Variable variable : variables_) gather_column(variable, batch, indexes);
  grow(indexes.size());
}

void BatchBuffer::gather(Batch batch, std::span<const std::uint32_t> indexes, Variable added,
                         std::span<const TermId> values) noexcept {
  if (indexes.empty()) return;
  for (const Variable variable : variables_) {
    if (variable == added) {
      std::copy_n(values.begin(), indexes.size(), column(added).data() + size_);
    } else {
      gather_column(variable, batch, indexes);
    }
  }
  grow(indexes.size());
}

void BatchBuffer::keep(Batch batch) {
  if (batch.empty()) return;
  for (const Variable variable : variables_) {
    const std::span<TermId> to = column(variable).subspan(size_, batch.size());
    std::ranges::copy(batch.column(variable), to.begin());
    if (QueryTerms::are_stored(to)) continue;
    for (TermId& id : to) id = scratch_.copy(id);
  }
  grow(batch.size());
}

}  // namespace pathfinder::query
