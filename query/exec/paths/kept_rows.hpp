#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "pathmodes/graph.hpp"
#include "query/values/arena.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::exec {

/// Copies of the rows of one relation, whose records must last as long as the search.
class KeptRows {
 public:
  explicit KeptRows(support::MemoryBudget& budget) : arena_(budget), rows_(&budget) {}

  /// Null if there is no copy. Valid until the next `keep`.
  [[nodiscard]] const pathmodes::Row* find(pathmodes::NodeId node) const {
    const auto found = rows_.find(node);
    return found != rows_.end() ? &found->second : nullptr;
  }

  /// Needs a row without `narrow_nodes`.
  pathmodes::Row keep(pathmodes::NodeId node, const pathmodes::Row& row) {
    const auto [records, width] = row.records;
    return rows_[node] = {.nodes = copy(row.nodes),
                          .labels = copy(row.labels),
                          .records = {copy({records, row.nodes.size() * width}).data(), width}};
  }

 private:
  std::span<const std::uint64_t> copy(std::span<const std::uint64_t> words) {
    if (words.empty()) return {};
    auto* const room = static_cast<std::uint64_t*>(arena_.allocate(words.size_bytes()));
    std::ranges::copy(words, room);
    return {room, words.size()};
  }

  Arena arena_;
  support::HashMap<pathmodes::NodeId, pathmodes::Row> rows_;
};

}  // namespace pathfinder::query::exec
