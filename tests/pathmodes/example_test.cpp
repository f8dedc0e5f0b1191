// The worked example of pathmodes/README.md, and what a caller may not ask of it.

#include <gmock/gmock.h>

#include <set>
#include <string>
#include <vector>

#include "pathmodes/path_finder.hpp"
#include "tests/pathmodes/list_graph.hpp"

namespace pathfinder::pathmodes {
namespace {

using testing::AnyOf;
using testing::ElementsAre;
using testing::UnorderedElementsAre;

constexpr Label kA = 0;
constexpr Label kB = 1;

class WorkedExample : public testing::Test {
 protected:
  /// The paths from node 1, each as the digits of its nodes.
  std::vector<std::string> paths(const Mode& mode) {
    PathFinder finder({expression_, mode}, context_);
    finder.open({.first = 1});
    std::vector<std::string> found;
    while (finder.next()) {
      std::string& nodes = found.emplace_back(std::to_string(finder.path().start));
      for (const Step& step : finder.path().steps) nodes += std::to_string(step.node);
    }
    return found;
  }

  /// a+/b
  const Expression expression_ =
      Expression::sequence({Expression::repeat(Expression::link(kA), 1), Expression::link(kB)});
  ListGraph graph_{{{1, kA, 2}, {1, kA, 3}, {2, kA, 4}, {3, kA, 4}, {4, kA, 1}, {4, kB, 5}}, 6};
  support::MemoryBudget budget_;
  support::Cancellation cancellation_;
  SearchContext context_{graph_, budget_, cancellation_};
};

TEST_F(WorkedExample, TheAutomatonHasThreeStates) {
  const Positions positions(expression_, budget_);
  Automaton automaton(positions, Heading::kForward, context_);
  std::vector<std::string> moves;
  for (State state = 0; state < 3; ++state) {
    for (const Move& move : automaton.moves(state, Branching::kDeterministic)) {
      moves.push_back(std::to_string(state) + "ab"[move.test.labels[0]] +
                      std::to_string(move.next));
    }
    EXPECT_EQ(automaton.accepts(state), state == 2);
  }
  EXPECT_THAT(moves, ElementsAre("0a1", "1a1", "1b2"));
  EXPECT_THAT(std::vector(automaton.positions(1).begin(), automaton.positions(1).end()),
              ElementsAre(1, 2));
}

TEST_F(WorkedExample, TheProductRepeatsItsLevelsEveryThreeSteps) {
  using Level = std::set<std::pair<NodeId, State>>;
  const Positions positions(expression_, budget_);
  Product product(positions, Heading::kForward, {}, false, context_);
  std::vector<Level> levels = {Level{{1, Automaton::kInitial}}};
  while (levels.size() < 7) {
    Level next;
    for (const auto& [node, state] : levels.back()) {
      product.for_each_step({node, state}, Branching::kDeterministic,
                            [&](const Step&, ProductState to) { next.emplace(to.node, to.state); });
    }
    levels.push_back(next);
  }
  const Level first = {{2, 1}, {3, 1}};
  const Level second = {{4, 1}};
  const Level third = {{1, 1}, {5, 2}};
  EXPECT_THAT(levels, ElementsAre(Level{{1, 0}}, first, second, third, first, second, third));
}

TEST_F(WorkedExample, EachSelectorTakesItsQuotaOfWalks) {
  const auto shortest = AnyOf("1245", "1345");
  const auto once_round = AnyOf("1241245", "1241345", "1341245", "1341345");
  EXPECT_THAT(paths({Selector::kShortest}), ElementsAre(shortest));
  EXPECT_THAT(paths({Selector::kShortestGroups}), UnorderedElementsAre("1245", "1345"));
  EXPECT_THAT(paths({Selector::kShortest, 3}), ElementsAre(shortest, shortest, once_round));
  EXPECT_THAT(paths({Selector::kShortestGroups, 2}),
              UnorderedElementsAre("1245", "1345", "1241245", "1241345", "1341245", "1341345"));
}

TEST_F(WorkedExample, EachRestrictorBlocksWhatThePathHasUsed) {
  EXPECT_THAT(paths({Selector::kAll, 1, Restrictor::kTrail}),
              UnorderedElementsAre("1245", "1345", "1241345", "1341245"));
  EXPECT_THAT(paths({Selector::kAll, 1, Restrictor::kAcyclic}),
              UnorderedElementsAre("1245", "1345"));
}

TEST_F(WorkedExample, TheEnumeratorIsAskedOnlyIfTheWalksDoNotFillTheQuota) {
  EXPECT_THAT(paths({Selector::kShortestGroups, 1, Restrictor::kAcyclic}),
              UnorderedElementsAre("1245", "1345"));
  EXPECT_EQ(context_.counters.enumerations, 0U);
  EXPECT_THAT(paths({Selector::kShortest, 3, Restrictor::kAcyclic}),
              UnorderedElementsAre("1245", "1345"));
  EXPECT_EQ(context_.counters.enumerations, 1U);
}

using RequestDeathTest = WorkedExample;

TEST_F(RequestDeathTest, ABrokenPreconditionEndsTheProcess) {
  EXPECT_DEATH(paths({Selector::kAll}), "this should hold: !is_all_walks");
  EXPECT_DEATH(paths({Selector::kShortest, 0}), "this should hold: request.mode.k >= 1");
  EXPECT_DEATH(paths({Selector::kCheapest}), "weights_ != nullptr");
}

}  // namespace
}  // namespace pathfinder::pathmodes
