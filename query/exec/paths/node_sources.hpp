// The store's lists of nodes, as a path search reads them.

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

#include "pathmodes/graph.hpp"
#include "rdf_store/plain_rows.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query::exec {

/// Holds ids of the store as the ids of a search.
class IdBuffer {
 public:
  explicit IdBuffer(support::MemoryBudget& budget) : ids_(&budget) {}

  std::span<const pathmodes::NodeId> assign(std::span<const rdf_store::TermId> ids) {
    if (ids_.size() < ids.size()) ids_.resize(ids.size());
    std::transform(ids.begin(), ids.end(), ids_.begin(),
                   [](rdf_store::TermId id) { return rdf_store::bits_of(id); });
    return {ids_.data(), ids.size()};
  }

 private:
  std::pmr::vector<pathmodes::NodeId> ids_;
};

template <typename Cursor>
class CursorSource final : public pathmodes::NodeSource {
 public:
  CursorSource(Cursor cursor, support::MemoryBudget& budget)
      : cursor_(std::move(cursor)), batch_(budget) {}

  std::span<const pathmodes::NodeId> next() override { return batch_.assign(cursor_.next()); }

 private:
  Cursor cursor_;
  IdBuffer batch_;
};

/// The nodes with a row in plain arrays, and then those that an update has left with one.
class PlainSource final : public pathmodes::NodeSource {
 public:
  PlainSource(const rdf_store::PlainRows& rows, pathmodes::Relation& relation)
      : rows_(rows), to_skip_(rows.changed), to_ask_(rows.changed), relation_(relation) {}

  std::span<const pathmodes::NodeId> next() override {
    std::size_t size = 0;
    while (size == 0 && node_ < rows_.numbers.bound) size = list_rows();
    for (; size < batch_.size() && !to_ask_.empty(); to_ask_ = to_ask_.subspan(1)) {
      batch_[size] = rdf_store::bits_of(to_ask_.front());
      size += !relation_.row(batch_[size]).nodes.empty();
    }
    return std::span(batch_).first(size);
  }

 private:
  /// Puts some more of the nodes with a row in the batch, and returns how many.
  std::size_t list_rows() {
    std::size_t size = 0;
    pathmodes::NodeId node = node_;
    if (rows_.numbers.words.empty()) {
      for (const pathmodes::NodeId end = std::min(rows_.numbers.bound, node + batch_.size());
           node < end; ++node) {
        batch_[size] = node;
        size += static_cast<std::size_t>(rows_.starts[node] != rows_.starts[node + 1]);
      }
    } else {
      for (; size < batch_.size() && (node = rows_.numbers.first_from(node)) < rows_.numbers.bound;
           ++node) {
        batch_[size] = node;
        size += static_cast<std::size_t>(!rows_.of(node).empty());
      }
    }
    node_ = node;
    pathmodes::NodeId* end = batch_.data() + size;
    for (; !to_skip_.empty() && rdf_store::bits_of(to_skip_.front()) < node;
         to_skip_ = to_skip_.subspan(1))
      end = std::remove(batch_.data(), end, rdf_store::bits_of(to_skip_.front()));
    return end - batch_.data();
  }

  const rdf_store::PlainRows rows_;
  std::span<const rdf_store::TermId> to_skip_;
  std::span<const rdf_store::TermId> to_ask_;
  pathmodes::Relation& relation_;
  pathmodes::NodeId node_ = 0;
  std::array<pathmodes::NodeId, 256> batch_{};
};

}  // namespace pathfinder::query::exec
