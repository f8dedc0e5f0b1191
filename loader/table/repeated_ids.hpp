#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "loader/bulk/job.hpp"
#include "loader/bulk/runs.hpp"

namespace pathfinder::loader {

/// Stands for the id of a row, by hashes that are too long to agree by chance.
struct RowId {
  [[nodiscard]] static RowId of_node(std::string_view id) noexcept;
  [[nodiscard]] static RowId of_edge(std::string_view id, std::string_view from,
                                     std::string_view type, std::string_view to) noexcept;

  std::uint64_t high;
  std::uint64_t low;
  std::uint64_t triple;  ///< 0 for a node
};

/// Finds the ids that several rows of a load have, by sorting them on disk. Not thread-safe.
class RepeatedIds {
 public:
  /// Takes a sixteenth of the job's memory.
  explicit RepeatedIds(Job& job) : job_(job) {}

  /// `table` is a place among the names that `finish` gets.
  void add(const RowId& id, std::size_t table, std::size_t line);

  /// Returns warnings about rows that become one node or one edge. Throws InputError if edges with
  /// other ends or types have one id, as their properties would be mixed. Call it once.
  std::vector<std::string> finish(std::span<const TableReport> tables);

 private:
  void spill();

  Job& job_;
  std::vector<rdf_store::Tuple> pending_;
  std::optional<Runs> runs_;
};

}  // namespace pathfinder::loader
