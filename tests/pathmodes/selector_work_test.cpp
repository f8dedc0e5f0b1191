// A selector never costs much more than listing all paths from the cheaper end. The measure is the
// search's own count of its work.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>

#include "pathmodes/path_finder.hpp"
#include "tests/pathmodes/expression_of.hpp"
#include "tests/pathmodes/list_graph.hpp"

namespace pathfinder::pathmodes {
namespace {

using oracle::Case;
using oracle::Choose;
using oracle::Regex;
using Kind = Regex::Kind;

constexpr NodeId kFirstOfClique = 10;
constexpr NodeId kFirstOfChain = 20;

/// Costs that all differ, so that few paths have the same.
StepRule uneven_costs() {
  return {true, true, true, [](const StepKey& step) {
            return static_cast<double>(hash_value(step) * 0x9E3779B97F4A7C15 >> 54) / 16;
          }};
}

struct Effort {
  std::uint64_t work = 0;
  std::uint64_t paths = 0;
};

/// Stops soon after `most` work.
Effort search(const Case& c, std::uint64_t most, const Tuning& tuning = {}) {
  ListGraph graph({c.edges.begin(), c.edges.end()}, oracle::kSmallNodes);
  support::MemoryBudget budget;
  const support::Cancellation cancellation;
  SearchContext context(graph, budget, cancellation, tuning);
  StepWeights costs(uneven_costs(), context);
  Request request{expression_of(c.regex), c.mode};
  if (c.mode.selector == Selector::kCheapest) request.rules.triples = &costs;
  PathFinder finder(std::move(request), context);
  finder.open({c.first, c.last, c.equal_ends});
  std::uint64_t paths = 0;
  for (bool goes_on = true; goes_on && context.work() <= most;) {
    context.pause_after(std::chrono::seconds(0));
    const bool found = finder.next();
    paths += found ? 1 : 0;
    goes_on = found || context.should_pause();
  }
  return {context.work(), paths};
}

/// The least work of ALL: between the case's ends, or from one of them with the other free.
std::uint64_t least_work_of_all(Case c, std::uint64_t most) {
  c.mode = {Selector::kAll, 1, c.mode.restrictor};
  std::uint64_t least = search(c, most).work;
  if (!c.first || !c.last) return least;
  for (const auto end : {&Case::first, &Case::last}) {
    Case half_free = c;
    (half_free.*end).reset();
    least = std::min(least, search(half_free, std::min(least, most)).work);
  }
  return least;
}

/// What is wrong, or nothing. Empty if ALL itself is too dear to tell.
std::optional<std::string> check_work(const Case& c) {
  constexpr std::uint64_t kMostWorkOfAll = 20'000;
  constexpr std::uint64_t kTimesAll = 16;
  constexpr std::uint64_t kTimesProduct = 16;
  constexpr std::uint64_t kFirstTurns = 16'384;
  const std::uint64_t all = least_work_of_all(c, kMostWorkOfAll);
  if (all > kMostWorkOfAll) return std::nullopt;

  support::MemoryBudget budget;
  const std::uint64_t product = c.edges.size() * Positions(expression_of(c.regex), budget).size();
  const std::uint64_t starts = c.first || c.last ? 1 : c.edges.size();
  const std::uint64_t most = kTimesAll * all + starts * (kTimesProduct * product + kFirstTurns);
  if (search(c, most).work <= most) return "";
  return fmt::format("{}\ntakes more than {} work, and ALL {}", describe(c), most, all);
}

Regex link(Label label) { return {Kind::kLink, {label}}; }
Regex inverse(Regex regex) { return {Kind::kInverse, {}, {std::move(regex)}}; }
Regex plus(Regex regex) { return {Kind::kRepeat, {}, {std::move(regex)}, 1, kUnbounded}; }
Regex then(Regex a, Regex b) { return {Kind::kSequence, {}, {std::move(a), std::move(b)}}; }

/// The same paths, each from its last node to its first.
Case mirrored(Case c) {
  c.regex = inverse(c.regex);
  std::swap(c.first, c.last);
  return c;
}

/// Adds a clique, and a chain out of it. Returns the end of the chain.
NodeId add_clique_and_chain(Case& c, Label label, NodeId clique, NodeId chain) {
  for (NodeId from = kFirstOfClique; from < kFirstOfClique + clique; ++from) {
    for (NodeId to = kFirstOfClique; to < kFirstOfClique + clique; ++to) {
      if (from != to) c.edges.insert({from, label, to});
    }
  }
  c.edges.insert({kFirstOfClique + 1, label, kFirstOfChain});
  for (NodeId at = kFirstOfChain; at < kFirstOfChain + chain; ++at)
    c.edges.insert({at, label, at + 1});
  return kFirstOfChain + chain;
}

/// A random case, continued into a region with countless paths. Often walks get there, but only by
/// using something twice.
Case choose_hard_case(const Choose& choose) {
  Case c = oracle::choose_case(oracle::choose_edges(choose), choose);
  c.rule.reset();
  c.max_length = kUnbounded;
  c.mode.restrictor = static_cast<Restrictor>(1 + choose(3));
  const Label label = choose(oracle::kLabels);
  const NodeId gate = c.first.value_or(c.edges.begin()->from);
  const NodeId far = add_clique_and_chain(c, label, 4 + choose(6), choose(10));
  c.edges.insert({gate, label, kFirstOfClique});
  if (choose(4) == 3) c.edges.insert({far, label, gate});
  if (c.last && choose(4) != 3) c.last = far;

  if (choose(2) == 0) c.regex = link(choose(oracle::kLabels));
  if (choose(4) != 3) c.regex = then(c.regex, inverse(c.regex));
  c.regex = then(c.regex, plus(link(label)));
  return choose(2) == 0 ? c : mirrored(c);
}

TEST(SelectorWork, IsBoundedByThatOfListingAllPaths) {
  const char* const more_runs = std::getenv("PATHFINDER_PATH_CASES");
  const int runs = more_runs != nullptr ? std::stoi(more_runs) : 1000;
  int checked = 0;
  const auto property = [&](const Choose& choose) {
    const std::optional<std::string> fault = check_work(choose_hard_case(choose));
    checked += fault ? 1 : 0;
    return fault.value_or("");
  };
  EXPECT_EQ(oracle::find_counterexample(1, runs, property), "");
  EXPECT_GT(checked, runs / 3) << "in too many cases ALL has no cheap end";
}

TEST(SelectorWork, IsSmallWhereOnlyWalksGetPastTheStart) {
  Case c{.edges = {{0, 0, 1}, {0, 1, kFirstOfClique}},
         .regex = then(then(link(0), inverse(link(0))), plus(link(1))),
         .first = 0};
  const NodeId far = add_clique_and_chain(c, 1, 9, 7);
  for (int mode = 0; mode < 5 * 3 * 2; ++mode) {
    c.mode = {static_cast<Selector>(mode % 5), mode % 2 == 0 ? 1U : 3U,
              static_cast<Restrictor>(1 + mode % 3)};
    for (const std::optional<NodeId> last : {std::optional<NodeId>(), std::optional(far)}) {
      c.last = last;
      EXPECT_EQ(check_work(c), "");
      EXPECT_EQ(check_work(mirrored(c)), "");
    }
  }
}

TEST(SelectorWork, DoesNotGrowWithTheNumberOfCosts) {
  Case c{.regex = plus(link(0)),
         .mode = {Selector::kCheapest, 1'000'000, Restrictor::kAcyclic},
         .first = kFirstOfClique};
  c.last = add_clique_and_chain(c, 0, 6, 0);
  EXPECT_EQ(check_work(c), "");
  c.last.reset();
  EXPECT_EQ(check_work(c), "");
}

// As with the classes of an item: few lie above it, but each has countless instances.
TEST(SelectorWork, LeavesOutTheHubsThatOnlyTheOtherEndMeets) {
  constexpr NodeId kInstances = 200'000;
  Case c{.regex = plus(link(0)),
         .mode = {Selector::kShortest, 100, Restrictor::kAcyclic},
         .first = kFirstOfClique};
  c.last = add_clique_and_chain(c, 0, 6, 1);
  for (NodeId instance = 100; instance < kInstances; ++instance)
    c.edges.insert({instance, 0, kFirstOfChain});
  const Effort effort = search(c, kUnbounded);
  EXPECT_EQ(effort.paths, 65);
  EXPECT_LT(effort.work, kInstances);
}

// As in a hierarchy of places: each has two parents, and a few large ones have most children.
TEST(SelectorWork, IsSharedAmongManyEndsThatNeedEnumeration) {
  constexpr NodeId kNodes = 20'000;
  std::mt19937_64 random(1);
  Case c{
      .regex = plus(link(0)), .mode = {Selector::kShortest, 3, Restrictor::kAcyclic}, .first = 0};
  for (NodeId node = 0; node < kNodes; ++node) {
    c.edges.insert({random() % 20, 0, node});
    c.edges.insert({random() % kNodes, 0, node});
  }
  const Effort shared = search(c, kUnbounded);
  const Effort apart = search(c, kUnbounded, {.work_per_turn = std::uint64_t{1} << 40});
  EXPECT_EQ(shared.paths, apart.paths);
  EXPECT_LT(shared.work, apart.work);
}

}  // namespace
}  // namespace pathfinder::pathmodes
