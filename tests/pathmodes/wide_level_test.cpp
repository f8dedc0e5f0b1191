// Levels of thousands of nodes, which the brute force's graphs are too small to have.

#include <gtest/gtest.h>

#include <map>
#include <random>
#include <set>
#include <string>

#include "pathmodes/path_finder.hpp"
#include "support/byte_size.hpp"
#include "tests/pathmodes/list_graph.hpp"

namespace pathfinder::pathmodes {
namespace {

using Edges = std::vector<oracle::Edge>;

const Expression kA = Expression::link(0);
const Expression kB = Expression::link(1);
const Expression kStar = Expression::repeat(kA, 0);
const Mode kAnyShortest{Selector::kShortest};
const Mode kAllShortest{Selector::kShortestGroups};
constexpr NodeId kNodes = 3000;

/// Two labels, a hub out and a hub in, and a node with a wide id.
Edges random_graph() {
  std::mt19937_64 random(1);
  std::set<oracle::Edge> edges{{5, 0, oracle::kHugeNode}, {oracle::kHugeNode, 0, 6}};
  while (edges.size() < kNodes * 8)
    edges.insert({random() % kNodes, random() % 4 / 3, random() % kNodes});
  for (NodeId node = 1500; node < 2700; ++node) edges.insert({{77, 0, node}, {node, 0, 78}});
  return {edges.begin(), edges.end()};
}

class WideLevels : public testing::Test {
 protected:
  struct Outcome {
    std::vector<std::pair<NodeId, std::string>> counts;  ///< by end, in the order given
    std::map<NodeId, std::multiset<std::size_t>> lengths;
    std::set<std::vector<std::pair<Label, NodeId>>> paths;
    std::string total;
    Counters counters;
  };

  Outcome run(const Request& request, const Tuning& tuning, std::size_t threads = 1) {
    support::Cores cores(threads);
    const support::Cores::Lease own = cores.occupy();
    SearchContext context(*graph_, budget_, cancellation_, tuning);
    context.cores = &cores;
    PathFinder finder(request, context);
    finder.open({0, {}});
    Outcome outcome;
    Count total;
    while (finder.next()) {
      total += finder.count();
      outcome.counts.emplace_back(finder.last(), finder.count().to_string());
      if (request.output != Output::kPaths) continue;
      outcome.lengths[finder.last()].insert(finder.path().steps.size());
      std::vector<std::pair<Label, NodeId>> steps;
      for (const Step& step : finder.path().steps) steps.emplace_back(step.label, step.node);
      EXPECT_TRUE(outcome.paths.insert(steps).second);
    }
    outcome.total = total.to_string();
    outcome.counters = context.counters;
    return outcome;
  }

  static constexpr Tuning kPlain{.shortcuts = false};
  static constexpr Tuning kTopDown{.nodes_per_helper = 100, .bottom_up_frontier = SIZE_MAX};
  static constexpr Tuning kBottomUp{
      .nodes_per_helper = 100, .bottom_up_frontier = 1, .bottom_up_work_per_node = 0};

  std::optional<ListGraph> graph_{std::in_place, random_graph(), kNodes};
  support::MemoryBudget budget_{512 * support::kMebibyte};
  support::Cancellation cancellation_{std::chrono::seconds(120)};
};

TEST_F(WideLevels, CountWhatThePlainSearchDoesWithAnyNumberOfThreads) {
  const std::vector<Expression> expressions{
      kStar, Expression::repeat(Expression::alternative({kA, Expression::inverse(kB)}), 1),
      Expression::sequence({kStar, Expression::repeat(kB, 0)}),
      Expression::repeat(Expression::any_but({}), 1)};
  for (const Expression& expression : expressions) {
    for (const Mode& mode : {kAnyShortest, kAllShortest, Mode{Selector::kShortest, 3},
                             Mode{Selector::kShortestGroups, 2}}) {
      SCOPED_TRACE(oracle::spell(mode));
      const Request request{expression, mode, Output::kCounts};
      Outcome plain = run(request, kPlain);
      std::sort(plain.counts.begin(), plain.counts.end());
      for (const Tuning& tuning : {kTopDown, kBottomUp}) {
        Outcome alone = run(request, tuning);
        const Outcome shared = run(request, tuning, 3);
        EXPECT_EQ(shared.counts, alone.counts);
        EXPECT_NE(alone.counters.wide_levels, 0);
        EXPECT_EQ(alone.counters.shared_rounds, 0);
        EXPECT_NE(shared.counters.shared_rounds, 0);
        std::sort(alone.counts.begin(), alone.counts.end());
        EXPECT_EQ(alone.counts, plain.counts);
      }
    }
  }
}

TEST_F(WideLevels, ListThePathsOfThePlainSearch) {
  const Expression either = Expression::repeat(Expression::alternative({kA, kB}), 0);
  for (const Expression& expression : {kStar, either}) {
    const Outcome all = run({expression, kAllShortest}, kPlain);
    for (const Tuning& tuning : {kTopDown, kBottomUp}) {
      const Outcome wide = run({expression, kAllShortest}, tuning);
      EXPECT_EQ(wide.paths, all.paths);
      EXPECT_EQ(wide.counters.bottom_up_levels != 0, tuning.bottom_up_frontier == 1);
      EXPECT_TRUE(wide.counters.postponed_steps != 0 || wide.counters.bottom_up_levels != 0);
      const Outcome any = run({expression, kAnyShortest}, tuning);
      EXPECT_EQ(any.paths.size(), all.lengths.size());
      EXPECT_TRUE(std::ranges::includes(all.paths, any.paths));
    }
  }
}

TEST_F(WideLevels, EndsThatNobodyReadsAreCountedTogether) {
  for (const Restrictor restrictor : {Restrictor::kWalk, Restrictor::kAcyclic}) {
    for (const Selector selector : {Selector::kShortest, Selector::kShortestGroups}) {
      // The start is on a cycle, which ACYCLIC must leave out.
      Request request{Expression::repeat(kA, 1), {selector, 1, restrictor}, Output::kCounts};
      const Outcome each = run(request, {});
      request.reads_last = false;
      const Outcome together = run(request, {.visits_before_distinct_ends = 0});
      EXPECT_EQ(together.total, each.total);
      EXPECT_EQ(together.counts.size() + together.counters.merged_ends, each.counts.size());
      EXPECT_LT(together.counts.size(), each.counts.size() / 10);
    }
  }
}

TEST_F(WideLevels, CountsGoPast64Bits) {
  // 2^45 paths lead through diamonds to 6 layers of 40 nodes, each with every edge to the next.
  constexpr NodeId kNeck = 3 * 45;
  constexpr NodeId kWidth = 40;
  Edges edges;
  for (NodeId at = 0; at < kNeck; at += 3) {
    edges.insert(edges.end(),
                 {{at, 0, at + 1}, {at, 0, at + 2}, {at + 1, 0, at + 3}, {at + 2, 0, at + 3}});
  }
  for (NodeId to = 0; to < kWidth; ++to) {
    edges.push_back({kNeck, 0, 1000 + to});
    for (NodeId from = 0; from < 5 * kWidth; ++from)
      edges.push_back({1000 + from, 0, 1000 + (from / kWidth + 1) * kWidth + to});
  }
  graph_.emplace(edges, kNodes);
  Request request{kStar, kAllShortest, Output::kCounts};
  request.reads_last = false;
  const std::string total = "147810449413221078007805";  // 2^47 - 3 + 2^45 (40 + ... + 40^6)
  const Outcome bottom_up = run(request, eager_tuning());
  EXPECT_EQ(bottom_up.total, total);
  EXPECT_GE(bottom_up.counters.bottom_up_levels, 5);
  EXPECT_EQ(run(request, {.wide_level = 1}).total, total);
}

TEST_F(WideLevels, ACountKeepsOnlyTheLastLevels) {
  Edges edges;
  for (NodeId node = 0; node < 100'000; ++node) edges.push_back({node, 0, node + 1});
  graph_.emplace(edges, 100'001);
  budget_.charge(budget_.available() - support::kMebibyte / 2);
  Request request{kStar, kAnyShortest, Output::kCounts};
  EXPECT_EQ(run(request, {}).total, "100001");
}

}  // namespace
}  // namespace pathfinder::pathmodes
