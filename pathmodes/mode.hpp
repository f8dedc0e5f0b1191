#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>

namespace pathfinder::pathmodes {

inline constexpr std::uint64_t kUnbounded = std::numeric_limits<std::uint64_t>::max();

/// Which paths are kept for each pair of ends.
enum class Selector : std::uint8_t {
  kAll,
  kAny,             ///< ANY k; ANY with k = 1
  kShortest,        ///< SHORTEST k; ANY SHORTEST with k = 1
  kShortestGroups,  ///< SHORTEST k GROUPS; ALL SHORTEST with k = 1
  kCheapest         ///< CHEAPEST k; ANY CHEAPEST with k = 1
};

/// What a path may not use twice.
enum class Restrictor : std::uint8_t {
  kWalk,    ///< nothing
  kTrail,   ///< an edge, in either direction
  kSimple,  ///< a node, except that the last may be the first
  kAcyclic  ///< a node
};

struct Mode {
  Selector selector = Selector::kAll;
  std::uint64_t k = 1;  ///< 1 or more
  Restrictor restrictor = Restrictor::kWalk;
};

/// As GQL writes it, such as "ANY SHORTEST WALK".
[[nodiscard]] std::string to_string(const Mode& mode);

/// All that a search needs to know of a selector: it takes paths from the shortest (or cheapest)
/// on, until it has `k` paths, or every path of `k` lengths.
struct Quota {
  enum class Unit : std::uint8_t { kPaths, kLengths };

  Unit unit = Unit::kPaths;
  std::uint64_t k = 1;

  static constexpr Quota of(const Mode& mode) noexcept {
    if (mode.selector == Selector::kAll) return {Unit::kLengths, kUnbounded};
    // The greatest k would read as ALL, which keeps no order; no search gets that far anyway.
    return {mode.selector == Selector::kShortestGroups ? Unit::kLengths : Unit::kPaths,
            std::min(mode.k, kUnbounded - 1)};
  }

  [[nodiscard]] constexpr bool counts_paths() const noexcept { return unit == Unit::kPaths; }
  [[nodiscard]] constexpr bool is_one_path() const noexcept { return counts_paths() && k == 1; }
  [[nodiscard]] constexpr bool is_everything() const noexcept {
    return !counts_paths() && k == kUnbounded;
  }
};

}  // namespace pathfinder::pathmodes
