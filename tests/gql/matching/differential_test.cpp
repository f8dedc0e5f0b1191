// Random patterns on random RDF, with every optimisation on and with all of them off.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "gql/read.hpp"
#include "gql/syntax/parser.hpp"
#include "tests/gql/matching/random_matches.hpp"
#include "tests/query/small_store.hpp"

namespace pathfinder::gql {
namespace {

using query::SmallStore;
using Solutions = std::vector<SmallStore::Solution>;

Solutions answer(const SmallStore& store, const std::string& text, const query::Options& options) {
  support::MemoryBudget budget;
  const support::Cancellation cancellation;
  support::Warnings warnings;
  const ast::Script script = syntax::parse(text);
  const Parameters none;
  return SmallStore::solutions_of(
      *read(store.snapshot(), script, {none, options, cancellation, budget, warnings}));
}

Solutions sorted(Solutions solutions) {
  std::ranges::sort(solutions);
  return solutions;
}

TEST(GqlDifferential, OptimisingKeepsTheRows) {
  constexpr std::uint32_t kGraphs = 40;
  constexpr int kQueries = 60;
  const query::Options no_passes{
      .disabled_passes = {"plain-edges", "semi-joins", "count-without-listing"}};
  const query::Options threads{.as_if_large = true, .cores = std::make_shared<support::Cores>(2)};
  // `--gtest_shuffle --gtest_repeat=N` tries other cases.
  const auto seed = static_cast<std::uint32_t>(
      GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() : 0);
  int answered = 0;
  for (std::uint32_t graph = 0; graph < kGraphs; ++graph) {
    RandomMatches random(seed * kGraphs + graph);
    const std::string data = random.graph();
    const SmallStore store(data);
    for (int i = 0; i < kQueries; ++i) {
      const std::string text = random.query();
      SCOPED_TRACE(data + text);
      const Solutions optimised = sorted(answer(store, text, {}));
      const Solutions expected = sorted(answer(store, text, {.optimise = false}));
      ASSERT_EQ(optimised, expected);
      ASSERT_EQ(sorted(answer(store, text, no_passes)), expected);
      ASSERT_EQ(sorted(answer(store, text, threads)), expected);
      answered += expected.empty() || expected == Solutions{{"0"}} ? 0 : 1;
    }
  }
  // Empty answers agree too easily.
  EXPECT_GT(answered, kGraphs * kQueries / 4);
}

}  // namespace
}  // namespace pathfinder::gql
