// Costs that are kept between queries, against those that each query works out for itself.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <future>
#include <random>
#include <string>
#include <vector>

#include "support/error.hpp"
#include "tests/query/small_store.hpp"

namespace pathfinder::query {
namespace {

using Solutions = std::vector<SmallStore::Solution>;
using testing::HasSubstr;
using testing::Not;

constexpr std::string_view kByNode = "EACH (?x, ?e, ?y) { [] :from ?x ; :to ?y ; :m ?m }";
constexpr std::string_view kByEdge = "EACH (?x, ?e, ?y ~ ?r) { ?r :m ?m }";

std::string road(std::string_view from, std::string_view to, std::string_view cost) {
  return fmt::format("{0} :road {1} {{| :m {2} |}} . [] :from {0} ; :to {1} ; :m {2} .\n", from, to,
                     cost);
}

std::string route(std::string_view each, std::string_view cost = "?m") {
  return fmt::format("SELECT ?t {{ :a ANY CHEAPEST (:road+ {} COST ({} AS ?t)) :c }}", each, cost);
}

struct Answer {
  Solutions solutions;
  std::string plan;
};

Answer run(std::shared_ptr<const rdf_store::Snapshot> snapshot, const std::string& query,
           const Options& options = {.as_if_large = true}) {
  support::MemoryBudget budget;
  const support::Cancellation cancellation;
  Execution execution(std::move(snapshot),
                      sparql::syntax::parse_query("PREFIX : <http://example.org/> " + query, ""),
                      options, cancellation, budget);
  Solutions solutions = SmallStore::solutions_of(execution);
  return {std::move(solutions), execution.explain()};
}

/// With the default thresholds, these few roads have a table only if one was kept.
bool has_table(const SmallStore& store, const std::string& query) {
  return run(store.snapshot(), query, {}).plan.find("on a table of costs") != std::string::npos;
}

const std::string kRoads = road(":a", ":b", "1") + road(":b", ":c", "2") + road(":a", ":c", "9");

// In a tree each end has one path, so even the type of each sum is fixed.
TEST(KeptCosts, GiveEachSumTheTypeAndTheValueThatAdditionDoes) {
  const std::vector<std::vector<std::string_view>> pools = {
      {"0", "1", "7", "'3'^^xsd:int"},
      {"0.1", "0.25", "2.0", "0.0", "1.50"},
      {"1", "2", "0.5", "0"},
      {"1", "2", "2.0", "0.5"},
      {"0.1e0", "0.7e0", "1e0", "1.0e-9", "0e0"},
      {"0.1e0", "0.5e0", "3"},
      {"1", "0.1", "0.2e0", "'0.3'^^xsd:float"},
      {"9007199254740993", "1", "0.00000001", "400000000.1234567"},
      {"899999999.9999999", "1e300", "2"}};
  constexpr std::array kCosts = {"?m", "?m * 60", "?m / 7", "?m + 0.5"};
  constexpr std::array kEnds = {":n0 {} ?b", "?a {} :n29", ":n0 {} :n29", "?a {} ?b"};
  std::mt19937 random(16);
  SmallStore store;
  for (const std::vector<std::string_view>& pool : pools) {
    std::string data;
    for (unsigned node = 1; node < 30; ++node) {
      data += road(fmt::format(":n{}", node - 1 - random() % std::min(node, 3U)),
                   fmt::format(":n{}", node), pool[random() % pool.size()]);
    }
    store.reset(data);
    for (const char* cost : kCosts) {
      for (const char* ends : kEnds) {
        const std::string path = fmt::format("ANY CHEAPEST (:road* {} COST ({} AS ?t))",
                                             random() % 2 == 0 ? kByNode : kByEdge, cost);
        const std::string query = fmt::format("SELECT ?a ?b ?t {{ {} }} ORDER BY ?a ?b",
                                              fmt::format(fmt::runtime(ends), path));
        const Answer answer = run(store.snapshot(), query);
        ASSERT_THAT(answer.plan, HasSubstr("on a table of costs"));
        ASSERT_EQ(answer.solutions, run(store.snapshot(), query, {.optimise = false}).solutions)
            << data << query;
      }
    }
  }
}

TEST(KeptCosts, ServeAnotherSpellingButNoOtherCost) {
  const SmallStore store(kRoads);
  EXPECT_FALSE(has_table(store, route(kByEdge)));
  EXPECT_EQ(run(store.snapshot(), route(kByEdge)).solutions, Solutions{{"3"}});
  EXPECT_TRUE(has_table(store, route("EACH (?u, ?p, ?v ~ ?w) { ?w :m ?n }", "?n")));
  EXPECT_FALSE(has_table(store, route(kByEdge, "?m * 2")));

  EXPECT_EQ(run(store.snapshot(), route(kByNode)).solutions, Solutions{{"3"}});
  EXPECT_EQ(
      run(store.snapshot(), route("EACH (?y, ?e, ?x) { [] :from ?x ; :to ?y ; :m ?m }")).solutions,
      Solutions{});
  const std::string with =
      "SELECT ?t { VALUES ?not { 2 1.5 'x' 9 2 } :a ANY CHEAPEST (:road+ "
      "EACH (?x, ?e, ?y ~ ?r) WITH (?not) { ?r :m ?m "
      "FILTER(!sameTerm(?m, ?not)) } COST (?m AS ?t)) :c }";
  EXPECT_EQ(run(store.snapshot(), with).solutions, (Solutions{{"9"}, {"3"}, {"3"}, {"3"}, {"9"}}));
}

TEST(KeptCosts, FollowEachWriteThatTheyReadWhileAnOldSnapshotDoesNot) {
  const std::string tolls = route(
      "EACH (?x, ?e, ?y ~ ?r) { ?r :m ?m OPTIONAL { ?y :toll ?toll } "
      "FILTER NOT EXISTS { ?y :closed true } }",
      "?m + COALESCE(?toll, 0)");
  const std::string degrees = route("EACH (?x, ?e, ?y) {}", "path:degree(?y)");
  const std::vector<std::array<std::string, 2>> writes = {
      {route(kByNode), "[] :from :a ; :to :c ; :m 1 ."},
      {route(kByEdge), ":a :road :c {| :m 1 |} ."},
      {route(kByEdge), "<< :a :road :c ~ :late >> . :late :m 0 ."},
      {route("EACH (?x, ?e, ?y) {}", "IF(?x = :a && ?y = :c, 5, 2)"),
       ":a :road :d . :d :road :c ."
       ":c :other :d ."},
      {tolls, ":b :toll 4 ."},
      {tolls, ":b :closed true ."},
      {degrees, ":c :anything 1 ."}};
  for (const auto& [query, write] : writes) {
    SCOPED_TRACE(fmt::format("{}\n{}", query, write));
    SmallStore store(kRoads);
    const auto old = store.snapshot();
    const Solutions before = run(old, query).solutions;
    store.add(":far :unread 1 .");
    EXPECT_EQ(has_table(store, query), query != degrees);
    store.add(write);
    EXPECT_FALSE(has_table(store, query));
    EXPECT_EQ(run(store.snapshot(), query).solutions,
              run(store.snapshot(), query, {.optimise = false}).solutions);
    EXPECT_EQ(run(old, query).solutions, before);
    EXPECT_TRUE(has_table(store, query));
  }
}

TEST(KeptCosts, AreNotKeptIfTheyDependOnTheClockOrOnChance) {
  const SmallStore store(kRoads);
  for (const char* cost : {"?m + SECONDS(NOW())", "?m + RAND()"})
    EXPECT_THAT(run(store.snapshot(), route(kByEdge, cost)).plan, Not(HasSubstr("table of costs")));
}

TEST(KeptCosts, FailOnABadCostOnlyIfTheSearchComesToIt) {
  SmallStore store(kRoads + road(":far", ":away", "-1"));
  for (const std::string_view each : {kByNode, kByEdge})
    EXPECT_EQ(run(store.snapshot(), route(each)).solutions, Solutions{{"3"}});
  store.add(road(":a", ":far", "'long'"));
  for (const std::string_view each : {kByNode, kByEdge}) {
    EXPECT_THAT([&] { run(store.snapshot(), route(each)); },
                testing::ThrowsMessage<support::InputError>(HasSubstr("far> is \"long\"")));
  }
}

TEST(KeptCosts, AreSharedByThreadsWhileTheRoadsChange) {
  SmallStore store(kRoads);
  const auto read = [&] {
    for (int round = 0; round < 40; ++round) {
      const auto snapshot = store.snapshot();
      EXPECT_EQ(run(snapshot, route(kByNode)).solutions,
                run(snapshot, route(kByNode), {.optimise = false}).solutions);
    }
  };
  const std::array readers{std::async(std::launch::async, read),
                           std::async(std::launch::async, read)};
  for (int cost = 29; cost > 10; --cost)
    store.add(road(":a", ":c", fmt::format("{}.{}", cost / 10, cost % 10)));
}

}  // namespace
}  // namespace pathfinder::query
