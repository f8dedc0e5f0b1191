#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace pathfinder::wdbench {

/// The :follows edges of a generated social graph in two plain arrays: the floor for path search.
class PlainGraph {
 public:
  /// Reads the N-Triples that `wdbench/generate.py social` writes. Throws std::runtime_error.
  explicit PlainGraph(const std::string& file);

  [[nodiscard]] std::size_t nodes() const noexcept { return starts_.size() - 1; }

  /// The textbook breadth-first loop, with a parent for each node. Returns how many nodes it
  /// reached, `start` included. Needs `start < nodes()`.
  std::size_t search(std::uint32_t start);

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> targets_;
  std::vector<std::uint32_t> parents_;
  std::vector<std::uint32_t> queue_;
};

}  // namespace pathfinder::wdbench
