#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tests/pathmodes/oracle/case.hpp"

namespace pathfinder::oracle {

struct Move {
  Label label;
  bool inverse;
  NodeId to;

  friend auto operator<=>(const Move&, const Move&) = default;
};

/// One solution, as the code under test gave it.
struct Match {
  NodeId first = 0;
  NodeId last = 0;
  std::optional<std::vector<Move>> moves;  ///< empty if the path was not asked for
  std::optional<double> cost;
  std::uint64_t count = 1;
};

using Pair = std::pair<NodeId, NodeId>;
/// For each pair of ends, the lengths (or costs) of the paths to select, ascending.
using Expected = std::map<Pair, std::vector<double>>;

/// Tries every path, with no shortcut. Empty if there are too many for a quick test.
std::optional<Expected> brute_force(const Case& c);

/// What is wrong with `matches` as an answer, or nothing. Any choice that the mode allows passes.
std::string fault_in(const Case& c, const Expected& expected, const std::vector<Match>& matches);

}  // namespace pathfinder::oracle
