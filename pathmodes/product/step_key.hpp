#pragma once

#include <cstddef>

#include "pathmodes/automaton/positions.hpp"
#include "pathmodes/graph.hpp"
#include "pathmodes/path.hpp"

namespace pathfinder::pathmodes {

/// A step or an edge as the key of a hash table.
struct StepKey {
  NodeId from = 0;
  Label label = 0;
  NodeId to = 0;

  friend bool operator==(const StepKey&, const StepKey&) = default;

  /// Found by Boost's tables, which mix the result further.
  friend std::size_t hash_value(const StepKey& key) noexcept {
    constexpr std::size_t kOdd = 0x9E3779B97F4A7C15;
    return (key.from * kOdd + key.label) * kOdd + key.to;
  }
};

/// A step as a rule sees it: in the order of the path, whichever way the search runs.
struct PathEdge {
  static PathEdge of(NodeId from, const Step& step, Heading heading) noexcept {
    if (heading == Heading::kForward)
      return {{from, step.label, step.node}, step.inverse, step.mark, step.record};
    return {{step.node, step.label, from}, !step.inverse, step.mark, step.record};
  }

  StepKey key;
  bool inverse = false;
  Mark mark = 0;
  const Word* record = nullptr;
};

}  // namespace pathfinder::pathmodes
