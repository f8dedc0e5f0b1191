#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "pathmodes/automaton/expression.hpp"
#include "pathmodes/mode.hpp"

namespace pathfinder::pathmodes {

class EdgeWeights;
class StepWeights;
class Succession;
class TableKeeper;

/// How much the caller wants to know of the selected paths.
enum class Output : std::uint8_t {
  kPaths,  ///< each path
  kEnds,   ///< the ends of each path
  kCounts  ///< the ends, and how many paths join them
};

/// What the steps with one Mark must pass, besides the rules for all.
struct MarkRules {
  std::vector<StepWeights*> guards;  ///< they have no costs
  bool is_undirected = false;        ///< so a loop is followed only forwards, and counts once
};

/// The conditions on steps, each of which may be null. A step costs the sum of its weights.
/// Selector::kCheapest and `max_cost` need a rule, and nothing else reads the costs.
struct Rules {
  StepWeights* triples = nullptr;  ///< on the ends and the label of a step
  EdgeWeights* edges = nullptr;    ///< on its record too

  /// On consecutive steps: both or neither, by Heading. They take the place of `edges`.
  std::array<Succession*, 2> successions{};
  std::vector<MarkRules> marks{};  ///< by Mark; empty if no mark has any
  /// On a whole path, from its first end to its last. It may be asked twice about one. Under WALK
  /// with no bound on the length, a search that it never satisfies never ends.
  std::function<bool(const Path&)> paths{};

  /// If set, cheapest paths may be sought on a table of all steps and their costs. Needs rules with
  /// no `successions` and no `paths`.
  TableKeeper* tables = nullptr;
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

  /// Whether PathFinder::length will be asked for.
  bool needs_lengths = false;
  /// Under Output::kCounts, an end that is not read need not be told from others.
  bool reads_first = true;
  bool reads_last = true;
  /// A hint: there will be about so many searches, each read to its end.
  std::uint64_t expected_searches = 0;
};

}  // namespace pathfinder::pathmodes
