#pragma once

#include <memory_resource>
#include <vector>

#include "pathmodes/graph.hpp"

namespace pathfinder::pathmodes {

/// A number that an expression gives to some of its edge tests, and they to the steps that they
/// match. Rules can tell steps apart by it, and two paths that differ in their marks are different.
using Mark = std::uint32_t;

/// Following one edge.
struct Step {
  NodeId node = 0;  ///< where it leads
  Label label = 0;
  bool inverse = false;  ///< against the edge's direction
  Mark mark = 0;
  const Word* record = nullptr;

  /// Which of several parallel edges it follows; 0 where the graph does not tell them apart.
  [[nodiscard]] Word edge() const noexcept { return record != nullptr ? *record : 0; }
};

struct Path {
  explicit Path(std::pmr::memory_resource& memory) : steps(&memory) {}

  /// Becomes `other` as walked from its end to its start.
  void assign_reversed(const Path& other) {
    start = other.end();
    steps.resize(other.steps.size());
    NodeId from = other.start;
    auto reversed = steps.rbegin();
    for (const Step& step : other.steps) {
      *reversed++ = {from, step.label, !step.inverse, step.mark, step.record};
      from = step.node;
    }
  }

  [[nodiscard]] NodeId end() const noexcept { return steps.empty() ? start : steps.back().node; }

  NodeId start = 0;
  std::pmr::vector<Step> steps;
};

}  // namespace pathfinder::pathmodes
