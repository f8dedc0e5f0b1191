// Searches on a table of costs, on graphs too large for brute force, against those without one.

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <random>

#include "tests/pathmodes/list_graph.hpp"
#include "tests/pathmodes/own_table.hpp"

namespace pathfinder::pathmodes {
namespace {

using Weigh = double (*)(std::uint64_t hash);

/// Each has exact sums. Between them they fill the buckets, both heaps, and a single bucket.
constexpr std::array<Weigh, 5> kWeighs = {
    [](std::uint64_t hash) { return static_cast<double>(1 + hash % 20); },
    [](std::uint64_t hash) { return static_cast<double>(hash % 4096) / 64; },
    [](std::uint64_t hash) { return std::ldexp(1, static_cast<int>(hash % 30)); },
    [](std::uint64_t hash) { return hash % 3 == 0 ? 5.0 : 0.0; },
    [](std::uint64_t hash) { return hash % 7 == 0 ? kInfinity : 1.0; }};

const Expression kPlus = Expression::repeat(Expression::link(0), 1);

class Roads {
 public:
  /// A grid of two-way roads. Junction 0 has a road to every fifth, which a batch cannot hold.
  Roads(NodeId side, bool has_hub, Weigh weigh)
      : graph_(edges_of(side, has_hub), side * side),
        context_(graph_, budget_, cancellation_, tuning()),
        weights_({.weigh =
                      [weigh](const StepKey& step) {
                        return weigh((hash_value(step) * 0x9E3779B97F4A7C15) >> 32);
                      }},
                 context_),
        table_(request({Selector::kCheapest}, false), context_) {}

  Request request(Mode mode, bool is_tabled) {
    Request request{kPlus, mode};
    request.rules.triples = &weights_;
    request.rules.tables = is_tabled ? &table_ : nullptr;
    return request;
  }
  SearchContext& context() { return context_; }

  /// Also checks that each path has its cost, and that the costs never fall.
  std::multimap<std::pair<NodeId, NodeId>, double> costs(PathFinder& finder, const Ends& ends) {
    std::multimap<std::pair<NodeId, NodeId>, double> found;
    double last = 0;
    for (finder.open(ends); finder.next();) {
      double sum = 0;
      NodeId from = finder.path().start;
      for (const Step& step : finder.path().steps)
        sum += weights_({std::exchange(from, step.node), step.label, step.node});
      EXPECT_EQ(sum, finder.weight());
      EXPECT_LE(std::exchange(last, sum), sum);
      found.insert({{finder.path().start, from}, sum});
    }
    return found;
  }

 private:
  static Tuning tuning() {
    Tuning tuning;
    tuning.least_work_before_table = 0;
    tuning.tabled_arcs_per_work = kUnbounded;
    return tuning;
  }

  static std::vector<oracle::Edge> edges_of(NodeId side, bool has_hub) {
    std::set<oracle::Edge> edges;
    for (NodeId at = 0; at < side * side; ++at) {
      if (at % side != 0) edges.insert({{at, 0, at - 1}, {at - 1, 0, at}});
      if (at >= side) edges.insert({{at, 0, at - side}, {at - side, 0, at}});
      if (has_hub && at % 5 == 0) edges.insert({0, 0, at});
    }
    return {edges.begin(), edges.end()};
  }

  support::MemoryBudget budget_;
  support::Cancellation cancellation_;
  ListGraph graph_;
  SearchContext context_;
  StepWeights weights_;
  OwnTable table_;
};

TEST(CostTable, GivesTheCostsOfThePlainSearchWhateverTheWeights) {
  constexpr NodeId kSide = 60;
  std::mt19937_64 random(1);
  for (const Weigh weigh : kWeighs) {
    Roads roads(kSide, true, weigh);
    for (const std::uint64_t k : {1, 6}) {
      const Mode mode{Selector::kCheapest, k};
      PathFinder plain(roads.request(mode, false), roads.context());
      PathFinder tabled(roads.request(mode, true), roads.context());
      const auto compare = [&](const Ends& ends) {
        EXPECT_EQ(roads.costs(tabled, ends), roads.costs(plain, ends));
        EXPECT_NE(tabled.describe().find("on a table of costs"), std::string::npos);
      };
      // An end that recurs keeps its search.
      Ends ends{0, 0};
      for (int pair = 0; pair < 12; ++pair) {
        compare(ends);
        (random() % 2 == 0 ? ends.first : ends.last) = random() % (kSide * kSide);
      }
      if (k != 1) continue;
      compare({.first = 0});
      compare({.last = ends.last});
      compare(ends);
    }
  }
}

TEST(CostTable, RanksTheLooplessPathsThatTheEnumeratorDoes) {
  for (const Restrictor restrictor : {Restrictor::kAcyclic, Restrictor::kTrail}) {
    Roads roads(7, false, kWeighs[0]);
    const Mode mode{Selector::kCheapest, 150, restrictor};
    PathFinder plain(roads.request(mode, false), roads.context());
    PathFinder tabled(roads.request(mode, true), roads.context());
    for (const Ends ends : {Ends{0, 48}, {24, 25}, {3, 0}})
      EXPECT_EQ(roads.costs(tabled, ends), roads.costs(plain, ends));
    EXPECT_EQ(roads.context().counters.yen_searches, 3);
  }
}

TEST(CostTable, FindsTwentyLooplessPathsWithAboutOneSearchForEach) {
  constexpr NodeId kSide = 100;
  constexpr std::uint64_t kEdges = 4 * kSide * kSide;
  for (const Weigh weigh : kWeighs) {
    Roads roads(kSide, false, weigh);
    PathFinder finder(roads.request({Selector::kCheapest, 20, Restrictor::kAcyclic}, true),
                      roads.context());
    finder.open({0, 1});  // builds the table
    const std::uint64_t before = roads.context().work();
    EXPECT_EQ(roads.costs(finder, {kSide + 1, kSide * kSide - kSide - 2}).size(), 20);
    EXPECT_LT(roads.context().work() - before, 30 * kEdges);
  }
}

}  // namespace
}  // namespace pathfinder::pathmodes
