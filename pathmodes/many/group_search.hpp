#pragma once

#include <cstdint>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "pathmodes/graph.hpp"

namespace pathfinder::pathmodes {

/// The ends that matching walks from one start have.
struct Reach {
  /// So many ends are first reached by walks of this length.
  struct Level {
    std::uint32_t length = 0;
    std::uint32_t ends = 0;
  };

  explicit Reach(std::pmr::memory_resource& memory) : levels(&memory), parts(&memory) {}

  void clear() noexcept {
    levels.clear();
    parts.clear();
    closed_length.reset();
  }

  std::pmr::vector<Level> levels;  ///< nearest first, and none empty
  /// If the ends are listed: all of them in the order of `levels`, for GroupSearch::ends_in. That
  /// order goes by ids, so it does not depend on the other starts.
  std::pmr::vector<std::uint32_t> parts;
  std::optional<std::uint32_t> closed_length;  ///< of the level that has the start itself
};

/// Finds the Reach of each of a group of starts, in one pass.
class GroupSearch {
 public:
  virtual ~GroupSearch() = default;

  /// Needs different starts, no more than it has bits for, and an empty Reach for each. Returns how
  /// many visits it made, each for any number of the starts.
  virtual std::uint64_t search(std::span<const NodeId> starts, std::span<Reach> reaches) = 0;
  /// Not empty. Valid until the next call, or the next search of the same product.
  [[nodiscard]] virtual std::span<const NodeId> ends_in(std::uint32_t part) = 0;
};

}  // namespace pathfinder::pathmodes
