#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "pathmodes/graph.hpp"
#include "pathmodes/mode.hpp"

namespace pathfinder::oracle {

using pathmodes::kUnbounded;
using pathmodes::Label;
using pathmodes::NodeId;

struct Edge {
  NodeId from;
  Label label;
  NodeId to;

  friend auto operator<=>(const Edge&, const Edge&) = default;
};

/// An expression as it is written, with none of the rewriting of the code under test.
struct Regex {
  enum class Kind : std::uint8_t { kLink, kNot, kInverse, kSequence, kAlternative, kRepeat };

  Kind kind = Kind::kLink;
  std::vector<Label> labels;
  std::vector<Regex> parts;
  std::uint64_t min = 0;
  std::uint64_t max = 0;
};

/// An arbitrary but fixed cost, or a ban, for each value of the parts of a step that it reads.
struct Rule {
  bool reads_from = false;
  bool reads_label = false;
  bool reads_to = false;
  std::uint64_t seed = 0;

  /// A multiple of a half, and often 0. Empty if the step is forbidden.
  [[nodiscard]] std::optional<double> cost(NodeId from, Label label, NodeId to) const;
};

inline constexpr Label kLabels = 3;
inline constexpr NodeId kSmallNodes = 8;
/// Nodes are numbered below kSmallNodes, but for this one.
inline constexpr NodeId kHugeNode = 1'000'000'000'000;
/// An end that no edge has.
inline constexpr NodeId kAbsentNode = 99;

/// A small graph, and a path pattern to match in it.
struct Case {
  std::set<Edge> edges;
  Regex regex;
  pathmodes::Mode mode;
  std::optional<NodeId> first;
  std::optional<NodeId> last;
  bool equal_ends = false;  ///< with both free
  std::optional<Rule> rule;
  std::uint64_t max_length = kUnbounded;
};

/// In SPARQL, with `:n1` for a node and `:p1` for a label.
std::string spell(const Regex& regex);
std::string spell(const pathmodes::Mode& mode);
std::string describe(const Case& c);

/// Gives a number from 0 up to, but not including, its argument.
using Choose = std::function<std::uint64_t(std::uint64_t)>;

std::set<Edge> choose_edges(const Choose& choose);
Case choose_case(std::set<Edge> edges, const Choose& choose);

/// Runs a property `runs` times under RapidCheck, with a fixed seed. The property makes its input
/// with `choose`, and returns what is wrong or nothing. Returns the shrunk failure, or nothing.
std::string find_counterexample(std::uint64_t seed, int runs,
                                const std::function<std::string(const Choose& choose)>& property);

}  // namespace pathfinder::oracle
