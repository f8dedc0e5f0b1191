// WHILE with sorted rows, dominance and spent steps, against testing every two steps.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"
#include "tests/query/small_store.hpp"

namespace pathfinder::query {
namespace {

using Values = std::vector<std::string_view>;

/// The values of one property. Some sort as their ids do, and most in ways that those do not show.
const std::vector<Values> kPools = {
    {"0", "1", "2", "3", "4", "5", "6", "7"},
    {"1.5", "1.50", "2.0", "2.25", "3.0"},
    {"1", "1.0", "1e0", "2", "2.5", "'2.5'^^xsd:float", "0.1", "'0.1'^^xsd:float", "1e-1", "03",
     "'NaN'^^xsd:double", "'INF'^^xsd:double", "9007199254740992", "9007199254740993",
     "9007199254740992e0"},
    {"'2024-01-01T10:00:00Z'^^xsd:dateTime", "'2024-01-01T12:00:00+02:00'^^xsd:dateTime",
     "'2024-01-01T11:00:00-05:00'^^xsd:dateTime", "'2024-01-01T11:00:00'^^xsd:dateTime",
     "'2024-01-03T00:00:00.0001Z'^^xsd:dateTime", "'2024-01-01'^^xsd:date",
     "'2024-01-03'^^xsd:date", "'2024-01-01Z'^^xsd:date", "'2024-01-02+05:00'^^xsd:date"},
    {"'b'", "'a'", "'c'", "''", "'a'@en", "'b'@en", "'a'@de", ":x", ":y", "true", "false", "1"},
    {"'P1M'^^xsd:duration", "'P30D'^^xsd:duration", "'PT720H'^^xsd:dayTimeDuration",
     "'P1D'^^xsd:dayTimeDuration", "'x'^^:unknown", "'x'^^xsd:integer", "'2024'^^xsd:gYear",
     "'2025'^^xsd:gYear"}};

constexpr std::array kConditions = {"?t > PREV(?t)",
                                    "?t >= PREV(?t)",
                                    "PREV(?t) > ?t",
                                    "?t <= PREV(?u)",
                                    "?t = PREV(?t)",
                                    "?t > PREV(?u) + 1",
                                    "?t * 2 >= PREV(?t)",
                                    "?t >= PREV(?t) && ?t <= PREV(?t) + 2",
                                    "?u = PREV(?u) && ?t >= PREV(?t)",
                                    "?t = PREV(?t) && ?u = PREV(?u)",
                                    "?t >= PREV(?t) && ?u < PREV(?u)",
                                    "?t >= PREV(?t) && ?to != PREV(?from)",
                                    "?t >= PREV(?t) && ?t != 3",
                                    "?t > PREV(?t) || ?u = PREV(?u)"};

constexpr std::array kModes = {"ANY SHORTEST", "ALL SHORTEST",      "SHORTEST 3",
                               "ANY CHEAPEST", "SHORTEST 2 GROUPS", "CHEAPEST 3"};
constexpr std::array kPaths = {":p+", "(:p|^:p)+", "(:p/:q?)+", "(!:t)+"};
constexpr std::array kEnds = {":n0 {} ?b", "?a {} :n1", ":n0 {} :n1"};

TEST(While, SelectsWhatTestingEveryTwoStepsDoes) {
  std::mt19937 random(14);
  const auto pick = [&](const auto& list) { return list[random() % list.size()]; };
  SmallStore store;
  std::size_t answered = 0;
  for (int graph = 0; graph < 60; ++graph) {
    const Values ts = pick(kPools);
    const Values us = random() % 2 == 0 ? ts : pick(kPools);
    std::string data;
    for (int edge = 0; edge < 40; ++edge) {
      data +=
          fmt::format(":n{} {} :n{} {{| :t {}; :u {}; :c {} |}} .\n", random() % 7,
                      edge % 5 == 0 ? ":q" : ":p", random() % 7, pick(ts), pick(us), random() % 4);
    }
    store.reset(data);
    for (const char* condition : kConditions) {
      const std::string_view mode = pick(kModes);
      const std::string path = fmt::format(
          "{} ({} AS ?p EACH (?from, ?e, ?to ~ ?r) {{ ?r :t ?t; :u ?u; :c ?c }} WHILE ({}) "
          "COST (?c AS ?sum))",
          mode, pick(kPaths), condition);
      const std::string query = fmt::format(
          "SELECT ?a ?b ?weight (COUNT(?p) AS ?n) {{ {} BIND({} AS ?weight) }} "
          "GROUP BY ?a ?b ?weight ORDER BY ?a ?b ?weight",
          fmt::format(fmt::runtime(pick(kEnds)), path),
          mode.find("CHEAPEST") == std::string_view::npos ? "path:length(?p)" : "?sum");
      const auto expected = store.select(query, {.options = {.optimise = false}});
      ASSERT_EQ(store.select(query, {.options = {.as_if_large = true}}), expected) << data << query;
      answered += expected.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(answered, 600);
}

// The graphs are large enough for a pass over all edges, and grow between queries, so that the
// arrays have stale rows. `:u` is at or after `:t` in most of them, as an arrival is after a
// departure.
TEST(While, FindsTheShortestWalksInTimeOrderWhileTheGraphChanges) {
  constexpr std::array kOrders = {"?t > PREV(?t)",  "?t >= PREV(?t)", "?t < PREV(?t)",
                                  "?t <= PREV(?t)", "?t > PREV(?u)",  "?t >= PREV(?u)",
                                  "?u < PREV(?t)"};
  constexpr std::array kWalks = {":p+",      ":p*",     "(:p|^:q)+", ":q/:p*",
                                 "(:p/:p)+", ":p{1,3}", ":p+/:q?"};
  constexpr std::array kFilters = {"", "", "FILTER(?t != 3)", "FILTER(?to != :n5)"};
  std::mt19937 random(15);
  const auto pick = [&](const auto& list) { return list[random() % list.size()]; };
  std::size_t ends = 0;
  for (int graph = 0; graph < 12; ++graph) {
    const unsigned times = graph % 2 == 0 ? 6 : 60;
    const auto edges = [&](int count, unsigned nodes) {
      std::string data;
      for (; count > 0; --count) {
        const int time = static_cast<int>(random() % times);
        const int later =
            time + static_cast<int>(random() % 3) - (graph % 4 == 3 && count % 9 == 0 ? 20 : 0);
        data += fmt::format(
            ":n{} {} :n{} {} .\n", random() % nodes, count % 4 == 0 ? ":q" : ":p", random() % nodes,
            random() % 10 == 0 ? "" : fmt::format("{{| :t {}; :u {} |}}", time, later));
      }
      return data;
    };
    SmallStore store(edges(240, 40));
    std::vector<std::string> queries;
    for (const std::string_view order : kOrders) {
      const std::string path = fmt::format(
          "ANY SHORTEST ({} AS ?p EACH (?from, ?e, ?to ~ ?r) {{ ?r :t ?t {} {} }} WHILE ({}))",
          pick(kWalks), order.find("?u") == std::string_view::npos ? "" : "; :u ?u", pick(kFilters),
          order);
      queries.push_back(
          fmt::format("SELECT ?a ?b (path:length(?p) AS ?n) {{ {} }} ORDER BY ?a ?b",
                      fmt::format(fmt::runtime(graph % 3 == 0 ? "?a {} :n1" : "?a {} ?b"), path)));
    }
    for (int round = 0; round < 3; ++round) {
      for (const std::string& query : queries) {
        const auto expected = store.select(query, {.options = {.optimise = false}});
        ASSERT_EQ(store.select(query), expected)
            << "graph " << graph << ", round " << round << ": " << query;
        ends += expected.size();
      }
      store.add(edges(6, 44));
    }
  }
  EXPECT_GT(ends, 50'000);
}

}  // namespace
}  // namespace pathfinder::query
