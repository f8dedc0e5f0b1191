// How the work grows, measured by the search's own count of it and never by the clock.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <random>

#include "pathmodes/path_finder.hpp"
#include "support/byte_size.hpp"
#include "support/error.hpp"
#include "tests/pathmodes/list_graph.hpp"

namespace pathfinder::pathmodes {
namespace {

using Edges = std::vector<oracle::Edge>;
using testing::HasSubstr;
using testing::ThrowsMessage;

const Expression kA = Expression::link(0);
const Expression kPlus = Expression::repeat(kA, 1);
const Expression kPairs = Expression::repeat(Expression::sequence({kA, kA}), 1);

/// 2^n paths from node 0 to node 3n.
Edges diamonds(NodeId n) {
  Edges edges;
  for (NodeId at = 0; at < 3 * n; at += 3) {
    edges.insert(edges.end(),
                 {{at, 0, at + 1}, {at, 0, at + 2}, {at + 1, 0, at + 3}, {at + 2, 0, at + 3}});
  }
  return edges;
}

Edges grid(NodeId side) {
  Edges edges;
  for (NodeId at = 0; at < side * side; ++at) {
    if (at % side != 0) edges.insert(edges.end(), {{at, 0, at - 1}, {at - 1, 0, at}});
    if (at >= side) edges.insert(edges.end(), {{at, 0, at - side}, {at - side, 0, at}});
  }
  return edges;
}

Edges chain(NodeId length) {
  Edges edges;
  for (NodeId at = 0; at < length; ++at) edges.push_back({at, 0, at + 1});
  return edges;
}

Edges random_graph(NodeId nodes, std::size_t degree) {
  std::mt19937_64 random(1);
  std::set<oracle::Edge> edges;
  while (edges.size() < nodes * degree) edges.insert({random() % nodes, 0, random() % nodes});
  return {edges.begin(), edges.end()};
}

std::vector<Mode> all_27_modes() {
  std::vector<Mode> modes;
  for (const Restrictor restrictor :
       {Restrictor::kWalk, Restrictor::kTrail, Restrictor::kSimple, Restrictor::kAcyclic}) {
    if (restrictor != Restrictor::kWalk) modes.push_back({Selector::kAll, 1, restrictor});
    for (const Selector selector :
         {Selector::kAny, Selector::kShortest, Selector::kShortestGroups}) {
      modes.insert(modes.end(), {{selector, 1, restrictor}, {selector, 3, restrictor}});
    }
  }
  return modes;
}

class Scale : public testing::Test {
 protected:
  void load(Edges edges) {
    NodeId bound = 0;
    for (const oracle::Edge& edge : edges) bound = std::max({bound, edge.from + 1, edge.to + 1});
    graph_.emplace(std::move(edges), bound);
    context_.emplace(*graph_, budget_, cancellation_);
  }

  /// Returns how many rows there were, up to `limit`.
  std::size_t run(const Request& request, const Ends& ends, std::size_t limit = SIZE_MAX) {
    const std::uint64_t before = context_->work();
    PathFinder finder(request, *context_);
    finder.open(ends);
    std::size_t rows = 0;
    for (count_ = Count(); rows < limit && finder.next(); ++rows) {
      count_ += finder.count();
      if (request.output == Output::kPaths) length_ = finder.path().steps.size();
    }
    work_ = context_->work() - before;
    return rows;
  }

  void expect_first_rows_quickly(const Expression& expression, const Ends& ends, bool any) {
    constexpr std::uint64_t kMostWork = 10'000'000;
    for (const Mode& mode : all_27_modes()) {
      SCOPED_TRACE(oracle::spell(mode));
      EXPECT_EQ(run({expression, mode}, ends, 1000) != 0, any);
      EXPECT_LT(work_, kMostWork);
    }
  }

  support::MemoryBudget budget_{256 * support::kMebibyte};
  support::Cancellation cancellation_{std::chrono::seconds(120)};
  std::optional<ListGraph> graph_;
  std::optional<SearchContext> context_;
  std::uint64_t work_ = 0;
  std::size_t length_ = 0;
  Count count_;
};

TEST_F(Scale, EveryModeAnswersOnTheDiamond) {
  load(diamonds(1000));
  for (const Expression& expression : {kPlus, kPairs}) {
    expect_first_rows_quickly(expression, {0, {}}, true);
    expect_first_rows_quickly(expression, {{}, 3000}, true);
    expect_first_rows_quickly(expression, {0, 3000}, true);
    expect_first_rows_quickly(expression, {1501, 1502}, false);
  }
  expect_first_rows_quickly(kPairs, {0, 2999}, false);
  expect_first_rows_quickly(Expression::sequence({kPlus, Expression::link(1)}), {0, {}}, false);
}

/// Node 0 leads by the hub 1 to many nodes, and as many lead by the hub 2 to node 3. Five are both.
Edges two_hubs(NodeId leaves) {
  Edges edges = {{0, 0, 1}, {2, 0, 3}};
  for (NodeId leaf = 4; leaf < 4 + leaves; ++leaf)
    edges.insert(edges.end(), {{1, 0, leaf}, {leaf + leaves - 5, 0, 2}});
  return edges;
}

TEST_F(Scale, TheLevelsBetweenTwoHubsAreNotStored) {
  constexpr NodeId kLeaves = 100'000;
  load(two_hubs(kLeaves));
  const support::Reservation all_but_a_little(budget_, budget_.available() - 10 * kLeaves);
  EXPECT_EQ(run({kPlus, {Selector::kShortestGroups, 1, Restrictor::kWalk}}, {0, 3}), 5);
  EXPECT_EQ(length_, 4);
}

TEST_F(Scale, TheFirstPathsThroughAHubDoNotWaitForItsWholeRow) {
  constexpr NodeId kLeaves = 300'000;
  load(two_hubs(kLeaves));
  const Request request{kPlus, {Selector::kShortest, 1, Restrictor::kWalk}};
  EXPECT_EQ(run(request, {0, {}}, 10), 10);
  EXPECT_LT(work_, kLeaves / 3);
  EXPECT_EQ(run(request, {0, {}}), kLeaves + 3);
}

TEST_F(Scale, EveryModeAnswersOnTheGrid) {
  load(grid(30));
  for (const Ends& ends : {Ends{0, {}}, {0, 899}, {0, 1}, {465, 0}}) {
    expect_first_rows_quickly(kPlus, ends, true);
  }
  expect_first_rows_quickly(kPairs, {0, 1}, false);
}

Request counting(Expression expression, bool needs_lengths) {
  return {.expression = std::move(expression),
          .mode = {Selector::kShortest},
          .output = Output::kCounts,
          .needs_lengths = needs_lengths,
          .reads_first = false,
          .reads_last = false};
}

TEST_F(Scale, AllPairsOfAChainAreCountedByComponents) {
  constexpr NodeId kLength = 20'000;
  load(chain(kLength));
  run(counting(kPlus, false), {});
  EXPECT_EQ(count_.saturated(), kLength * (kLength + 1) / 2);
  EXPECT_LT(work_, count_.saturated() / 50);
}

TEST_F(Scale, ManySearchesShareTheirStepsAndFindTheSameLengths) {
  load(random_graph(1000, 4));
  const auto histogram = [&](const Tuning& tuning) {
    context_.emplace(*graph_, budget_, cancellation_, tuning);
    PathFinder finder(counting(kPlus, true), *context_);
    std::map<std::uint64_t, std::uint64_t> pairs;
    for (finder.open({}); finder.next();) pairs[finder.length()] += finder.count().saturated();
    return pairs;
  };
  const auto expected = histogram({.shortcuts = false});
  const std::uint64_t one_by_one = context_->work();
  EXPECT_EQ(histogram({}), expected);
  EXPECT_LT(context_->work(), one_by_one / 20);
  EXPECT_EQ(histogram({.shares_of_memory = 10'000}), expected);
  EXPECT_EQ(context_->counters.abandoned_groups, 1);
}

TEST_F(Scale, SearchesThatAreLeftEarlyAreNotDoneInGroups) {
  load(random_graph(1000, 4));
  PathFinder finder({kPlus, {Selector::kAny}, Output::kEnds}, *context_);
  for (NodeId start = 0; start < 1000; ++start) {
    finder.open({start});
    for (int left = 100; left > 0 && finder.next();) --left;
    ASSERT_EQ(finder.group_size(), 0);
  }
}

TEST_F(Scale, WhatIsKnownAroundAnEndThatRecursIsKept) {
  constexpr NodeId kLength = 3000;
  load(chain(kLength));
  for (const bool first_recurs : {false, true}) {
    const std::uint64_t before = context_->work();
    PathFinder finder(counting(kPlus, true), *context_);
    for (NodeId node = 1; node < kLength; ++node) {
      finder.open(first_recurs ? Ends{0, kLength - node} : Ends{node, kLength});
      ASSERT_TRUE(finder.next());
      ASSERT_EQ(finder.length(), kLength - node);
    }
    EXPECT_LT(context_->work() - before, 50 * kLength);
  }
}

TEST_F(Scale, TwoFixedEndsTouchLittleOfARandomGraph) {
  load(random_graph(20'000, 8));
  expect_first_rows_quickly(kPlus, {1, 2}, true);
  EXPECT_GT(run({kPlus, {Selector::kShortestGroups}}, {1, 2}), 0);
  EXPECT_LT(work_, 20'000 * 8 / 20);
}

TEST_F(Scale, ABottleneckAtTheTargetEndsTheSearchForMorePaths) {
  Edges edges = grid(30);
  edges.insert(edges.end(), {{0, 0, 1000}, {1000, 0, 1001}, {1001, 0, 1000}});
  load(edges);
  EXPECT_EQ(run({kPlus, {Selector::kAll, 1, Restrictor::kAcyclic}}, {0, 1001}), 1);
  EXPECT_EQ(run({kPlus, {Selector::kShortest, 5, Restrictor::kSimple}}, {0, 1001}), 1);
  EXPECT_LT(work_, 100'000);
}

TEST_F(Scale, WalksAreCountedExactlyWithoutBeingListed) {
  load(diamonds(100));
  run({kPlus, {Selector::kShortestGroups}, Output::kCounts}, {0, 300});
  EXPECT_EQ(count_.to_string(), "1267650600228229401496703205376");  // 2^100
  run({Expression::repeat(kA, 1, 200), {}, Output::kCounts}, {0, {}});
  EXPECT_EQ(count_.to_string(), "5070602400912917605986812821500");  // 4 * 2^100 - 4
  EXPECT_LT(work_, 10'000);
}

TEST_F(Scale, ALongChainOverflowsNoStack) {
  load(chain(100'000));
  for (const Mode& mode : {Mode{Selector::kShortest}, {Selector::kAll, 1, Restrictor::kTrail}}) {
    EXPECT_EQ(run({kPlus, mode}, {0, 100'000}), 1);
    EXPECT_EQ(length_, 100'000);
  }
}

TEST_F(Scale, CyclesAreFoundWithoutASearchFromEveryNode) {
  Edges edges = chain(5000);
  edges.push_back({5000, 0, 4998});
  load(edges);
  EXPECT_EQ(run({kPlus, {Selector::kAny}}, {.equal = true}), 3);
  EXPECT_LT(work_, 5000 * 50);
}

TEST_F(Scale, CyclesAreNotSoughtFromTheLeavesOfAHub) {
  Edges edges{{0, 0, 1}, {1, 0, 2}, {2, 0, 0}};
  for (NodeId leaf = 3; leaf < 20'000; ++leaf) edges.push_back({leaf, 0, leaf % 3});
  load(edges);
  EXPECT_EQ(run({kPlus, {Selector::kAny}}, {.equal = true}), 3);
  EXPECT_LT(work_, 1000);
}

TEST_F(Scale, OneHubDoesNotMakeALevelLookWide) {
  constexpr NodeId kWidth = 5000;
  Edges edges;
  for (NodeId node = 1; node <= kWidth; ++node) edges.push_back({0, 0, node});
  // The hub is where a sample of 16 looks first. Most edges are out of the search's reach.
  for (NodeId node = 0; node < kWidth; ++node) edges.push_back({kWidth / 32 + 1, 0, 10'000 + node});
  for (NodeId node = 20'000; node < 60'000; ++node) edges.push_back({node, 0, node + 1});
  load(edges);
  EXPECT_EQ(run({kPlus, {Selector::kAny}}, {0, {}}), 2 * kWidth);
  EXPECT_EQ(context_->counters.bottom_up_levels, 0);
}

TEST_F(Scale, TheFirstGroupComesBeforeTheOthersAreSought) {
  load(random_graph(20'000, 8));
  run({kPlus, {Selector::kShortestGroups}}, {1, 2}, 1);
  const std::uint64_t alone = work_;
  EXPECT_EQ(run({kPlus, {Selector::kShortestGroups, 4}}, {1, 2}, 1), 1);
  EXPECT_LT(work_, 2 * alone);
}

TEST_F(Scale, AnUpperBoundCostsNoMoreThanNone) {
  load(random_graph(2000, 8));
  const std::size_t reached = run({kPlus, {Selector::kAny}}, {1, {}});
  const std::uint64_t unbounded = work_;
  EXPECT_EQ(run({Expression::repeat(kA, 1, 12), {Selector::kAny}}, {1, {}}), reached);
  EXPECT_LE(work_, unbounded);
}

TEST_F(Scale, StoppingEarlyStopsTheWork) {
  load(random_graph(5000, 8));
  for (const Mode& mode : {Mode{Selector::kShortest}, {Selector::kAll, 1, Restrictor::kTrail}}) {
    EXPECT_EQ(run({kPlus, mode}, {}, 100), 100);
    EXPECT_LT(work_, 3000);
    EXPECT_LE(length_, 4) << "short paths come first";
  }
}

TEST_F(Scale, WalksToAFixedEndComeBeforeAHugeQuotaIsFilled) {
  load({{0, 0, 1}, {1, 0, 0}});
  for (const Selector selector : {Selector::kShortest, Selector::kShortestGroups}) {
    EXPECT_EQ(run({kPlus, {selector, 1'000'000'000'000}}, {0, 1}, 5), 5);
    EXPECT_EQ(length_, 9);
  }
}

TEST_F(Scale, SearchesWithOneTargetShareWhatTheyLearn) {
  load(random_graph(5000, 8));
  PathFinder finder({kPlus, {Selector::kShortest}}, *context_);
  for (NodeId start = 0; start < 5000; ++start) {
    finder.open({start, 1});
    finder.next();
  }
  EXPECT_LT(context_->work(), 5000 * 200);
}

TEST_F(Scale, AConditionOnOnePartOfAStepIsAskedOnceForEachValue) {
  load(grid(10));
  for (const bool reads_label : {false, true}) {
    std::multiset<std::uint64_t> asked;
    const auto weigh = [&](const StepKey& step) {
      asked.insert(step.label + step.to);
      return 1;
    };
    StepWeights weights({false, reads_label, !reads_label, weigh}, *context_);
    run({.expression = kPlus, .mode = {Selector::kShortest, 3}, .rules = {&weights}}, {0, {}});
    EXPECT_EQ(asked.size(), reads_label ? 1 : 100);
    EXPECT_EQ(asked.count(0), 1);
  }
}

TEST_F(Scale, OnePathNeedsNoDeterministicAutomaton) {
  load({{0, 0, 0}, {0, 1, 0}});
  // The 20th edge from the end has the label 0: 2^20 deterministic states.
  const Expression either = Expression::alternative({kA, Expression::link(1)});
  const Expression expression =
      Expression::sequence({Expression::repeat(either, 0), kA, Expression::repeat(either, 19, 19)});
  EXPECT_EQ(run({expression, {Selector::kShortest}}, {0, {}}), 1);
  EXPECT_EQ(length_, 20);
  support::MemoryBudget ample;
  context_.emplace(*graph_, ample, cancellation_);
  const auto all_shortest = [&] { run({expression, {Selector::kShortestGroups}}, {0, {}}); };
  EXPECT_THAT(all_shortest, ThrowsMessage<support::InputError>(HasSubstr("250000 states")));
}

TEST_F(Scale, AnExpressionPastTheLimitsIsRefused) {
  load(chain(1));
  const auto refused_for = [&](const Expression& body, const char* limit) {
    const Expression inner = Expression::repeat(body, 10'000, 10'000);
    const auto search = [&] { run({Expression::repeat(inner, 10'000, 10'000), {}}, {0, {}}); };
    EXPECT_THAT(search, ThrowsMessage<support::InputError>(HasSubstr(limit)));
  };
  refused_for(kA, "100000 steps");
  refused_for(Expression::repeat(kA, 0, 0), "4000000 transitions");
}

TEST_F(Scale, TheBudgetAndTheStopButtonEndASearch) {
  load(grid(30));
  budget_.charge(budget_.available() - support::kMebibyte);
  const std::size_t used = budget_.used();
  EXPECT_THROW(run({kPlus, {Selector::kShortestGroups, 1'000'000}}, {0, {}}), support::LimitError);
  EXPECT_EQ(budget_.used(), used);

  PathFinder finder({kPlus, {Selector::kAll, 1, Restrictor::kTrail}}, *context_);
  finder.open({0, {}});
  cancellation_.cancel();
  const auto drain = [&] {
    while (finder.next()) continue;
  };
  EXPECT_THROW(drain(), support::Cancelled);
}

}  // namespace
}  // namespace pathfinder::pathmodes
