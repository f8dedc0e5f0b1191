#pragma once

#include <cstddef>
#include <span>

#include "rdf_store/term_id.hpp"

namespace pathfinder::query {

/// One solution: an id for each variable of the query, kNoTerm where it is unbound.
using Row = std::span<const rdf_store::TermId>;

/// A view of rows of one width, laid one after the other.
class Batch {
 public:
  Batch() = default;
  Batch(const rdf_store::TermId* ids, std::size_t width, std::size_t size) noexcept
      : ids_(ids), width_(width), size_(size) {}
  explicit Batch(Row row) noexcept : Batch(row.data(), row.size(), 1) {}

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] Row operator[](std::size_t index) const noexcept {
    return {ids_ + index * width_, width_};
  }
  [[nodiscard]] Batch slice(std::size_t first, std::size_t count) const noexcept {
    return {ids_ + first * width_, width_, count};
  }

 private:
  const rdf_store::TermId* ids_ = nullptr;
  std::size_t width_ = 0;
  std::size_t size_ = 0;
};

}  // namespace pathfinder::query
