#pragma once

#include <cstdint>

#include "pathmodes/automaton/expression.hpp"
#include "pathmodes/mode.hpp"

namespace pathfinder::pathmodes {

class StepWeights;

/// How much the caller wants to know of the selected paths.
enum class Output : std::uint8_t {
  kPaths,  ///< each path
  kEnds,   ///< the ends of each path
  kCounts  ///< the ends, and how many paths join them
};

/// A path pattern without its ends.
struct Request {
  /// Under ALL WALK, this or `max_length` must bound the length.
  Expression expression;
  Mode mode;
  Output output = Output::kPaths;
  /// Longer paths are ignored. Must be kUnbounded under Selector::kCheapest.
  std::uint64_t max_length = kUnbounded;
  /// The condition on steps, if any. Selector::kCheapest needs one, and is the only selector that
  /// reads its costs.
  StepWeights* weights = nullptr;
};

}  // namespace pathfinder::pathmodes
