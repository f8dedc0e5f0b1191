#include "tests/pathmodes/oracle/case.hpp"

#include <fmt/core.h>
#include <rapidcheck.h>

#include <array>
#include <sstream>
#include <utility>

namespace pathfinder::oracle {
namespace {

using Kind = Regex::Kind;
using pathmodes::Restrictor;
using pathmodes::Selector;

Label choose_label(const Choose& choose) { return choose(3) == 2 ? choose(kLabels) : 0; }

Regex choose_regex(const Choose& choose, std::uint64_t depth, bool bounded) {
  if (depth == 0) {
    if (choose(8) != 7) return {Kind::kLink, {choose_label(choose)}};
    Regex negated{Kind::kNot};
    for (auto left = choose(3); left > 0; --left) negated.labels.push_back(choose(kLabels));
    return negated;
  }
  constexpr std::array kKinds{Kind::kRepeat,      Kind::kRepeat,      Kind::kRepeat,
                              Kind::kSequence,    Kind::kSequence,    Kind::kInverse,
                              Kind::kAlternative, Kind::kAlternative, Kind::kRepeat};
  Regex regex{kKinds[choose(kKinds.size())]};
  const bool is_binary = regex.kind == Kind::kSequence || regex.kind == Kind::kAlternative;
  for (int left = is_binary ? 2 : 1; left > 0; --left) {
    regex.parts.push_back(choose_regex(choose, choose(depth), bounded));
  }
  regex.min = choose(5) / 2;
  regex.max = bounded || choose(3) == 2 ? regex.min + choose(3) : kUnbounded;
  return regex;
}

NodeId choose_end(const std::set<Edge>& edges, const Choose& choose) {
  if (choose(16) == 15) return kAbsentNode;
  const Edge& edge = *std::next(edges.begin(), static_cast<std::ptrdiff_t>(choose(edges.size())));
  return choose(2) == 0 ? edge.from : edge.to;
}

}  // namespace

std::optional<double> Rule::cost(NodeId from, Label label, NodeId to) const {
  std::uint64_t hash = seed;
  for (const std::uint64_t part : {reads_from * from, reads_label * label, reads_to * to}) {
    hash = (hash + part + 1) * 0x9E3779B97F4A7C15;
    hash ^= hash >> 29;
  }
  constexpr std::array<std::optional<double>, 7> kCosts{0, 0, 1, 2, 2.5, 7, std::nullopt};
  return kCosts[hash % kCosts.size()];
}

std::string spell(const Regex& regex) {
  const auto part = [&](std::size_t index) { return spell(regex.parts[index]); };
  switch (regex.kind) {
    case Kind::kLink:
      return fmt::format(":p{}", regex.labels[0]);
    case Kind::kNot: {
      std::string list;
      for (const Label label : regex.labels) list += fmt::format("|:p{}", label);
      return "!(" + list.erase(0, 1) + ")";
    }
    case Kind::kInverse:
      return "^(" + part(0) + ")";
    case Kind::kSequence:
      return "(" + part(0) + "/" + part(1) + ")";
    case Kind::kAlternative:
      return "(" + part(0) + "|" + part(1) + ")";
    case Kind::kRepeat:
      break;
  }
  return fmt::format("({}){{{},{}}}", part(0), regex.min,
                     regex.max == kUnbounded ? "" : std::to_string(regex.max));
}

std::string spell(const pathmodes::Mode& mode) {
  constexpr std::array kSelectors{"ALL", "ANY {}", "SHORTEST {}", "SHORTEST {} GROUPS",
                                  "CHEAPEST {}"};
  constexpr std::array kRestrictors{" WALK", " TRAIL", " SIMPLE", " ACYCLIC"};
  return fmt::format(fmt::runtime(kSelectors[static_cast<std::size_t>(mode.selector)]), mode.k) +
         kRestrictors[static_cast<std::size_t>(mode.restrictor)];
}

std::string describe(const Case& c) {
  const auto end = [](std::optional<NodeId> node, const char* variable) {
    return node ? fmt::format(":n{}", *node) : variable;
  };
  std::string text;
  for (const Edge& edge : c.edges) {
    text += fmt::format(":n{} :p{} :n{} .\n", edge.from, edge.label, edge.to);
  }
  text += fmt::format("{} {} ({}) {}", end(c.first, "?s"), spell(c.mode), spell(c.regex),
                      end(c.last, c.equal_ends ? "?s" : "?o"));
  if (c.max_length != kUnbounded) text += fmt::format(", at most {} steps", c.max_length);
  if (c.rule) {
    text += fmt::format(", rule {} reading from: {}, label: {}, to: {}", c.rule->seed,
                        c.rule->reads_from, c.rule->reads_label, c.rule->reads_to);
  }
  return text;
}

std::set<Edge> choose_edges(const Choose& choose) {
  const NodeId nodes = 2 + choose(kSmallNodes - 2);
  const auto node = [&] {
    const NodeId chosen = choose(nodes);
    return chosen == 3 ? kHugeNode : chosen;
  };
  std::set<Edge> edges;
  for (auto left = 3 + choose(nodes + 3); left > 0; --left) {
    edges.insert({node(), choose_label(choose), node()});
  }
  return edges;
}

Case choose_case(std::set<Edge> edges, const Choose& choose) {
  Case c{.edges = std::move(edges)};
  c.mode = {static_cast<Selector>(choose(5)), choose(2) == 0 ? 1 : 2 + choose(4),
            static_cast<Restrictor>(choose(4))};
  const bool bounded = c.mode.selector == Selector::kAll && c.mode.restrictor == Restrictor::kWalk;
  c.regex = choose_regex(choose, 1 + choose(4), bounded);
  // Most shortcuts matter only where paths are long.
  if (!bounded && choose(3) == 2) c.regex = {Kind::kRepeat, {}, {c.regex}, 1, kUnbounded};

  const std::uint64_t shape = choose(6);
  if (shape <= 2) c.first = choose_end(c.edges, choose);
  if (shape >= 1 && shape <= 3) c.last = choose_end(c.edges, choose);
  c.equal_ends = shape == 5;

  const bool cheapest = c.mode.selector == Selector::kCheapest;
  if (cheapest || choose(3) == 2) {
    c.rule = {choose(2) == 1, choose(2) == 1, choose(2) == 1, choose(1000)};
  }
  if (!cheapest && choose(5) == 4) c.max_length = choose(5);
  return c;
}

std::string find_counterexample(std::uint64_t seed, int runs,
                                const std::function<std::string(const Choose& choose)>& property) {
  const Choose choose = [](std::uint64_t bound) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint64_t>(0, bound));
  };
  rc::detail::TestParams parameters;
  parameters.seed = seed;
  parameters.maxSuccess = runs;
  const rc::detail::TestResult result = rc::detail::checkTestable(
      [&] {
        const std::string fault = property(choose);
        if (!fault.empty()) RC_FAIL(fault);
      },
      rc::detail::TestMetadata(), parameters);
  if (result.is<rc::detail::SuccessResult>()) return {};
  if (result.is<rc::detail::FailureResult>()) {
    return result.get<rc::detail::FailureResult>().description;
  }
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  return message.str();
}

}  // namespace pathfinder::oracle
