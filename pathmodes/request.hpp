#pragma once

#include <array>
#include <cstdint>
#include <limits>

#include "pathmodes/automaton/expression.hpp"
#include "pathmodes/mode.hpp"

namespace pathfinder::pathmodes {

class EdgeWeights;
class StepWeights;
class Succession;

/// How much the caller wants to know of the selected paths.
enum class Output : std::uint8_t {
  kPaths,  ///< each path
  kEnds,   ///< the ends of each path
  kCounts  ///< the ends, and how many paths join them
};

/// The conditions on steps, each of which may be null. A step costs the sum of its weights.
/// Selector::kCheapest and `max_cost` need a rule, and nothing else reads the costs.
struct Rules {
  StepWeights* triples = nullptr;  ///< on the ends and the label of a step
  EdgeWeights* edges = nullptr;    ///< on its record too

  /// On consecutive steps: both or neither, by Heading. They take the place of `edges`.
  std::array<Succession*, 2> successions{};
};

/// A path pattern without its ends.
struct Request {
  /// Under ALL WALK, this or `max_length` must bound the length.
  Expression expression;
  Mode mode;
  Output output = Output::kPaths;
  /// Longer paths are ignored. Must be kUnbounded under Selector::kCheapest.
  std::uint64_t max_length = kUnbounded;
  /// Paths that cost more may be left out, where that changes no other path's selection.
  double max_cost = std::numeric_limits<double>::infinity();

  Rules rules;
};

}  // namespace pathfinder::pathmodes
