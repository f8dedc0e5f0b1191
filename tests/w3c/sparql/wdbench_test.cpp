#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <string>

#include "query/execution.hpp"
#include "rdf_store/store.hpp"
#include "sparql/syntax/parser.hpp"

namespace pathfinder::sparql {
namespace {

TEST(WdBench, EveryPatternParsesAndPlans) {
  const char* folder = std::getenv("PATHFINDER_WDBENCH");
  if (folder == nullptr || *folder == '\0') {
    GTEST_SKIP() << "PATHFINDER_WDBENCH does not name the folder of the WDBench queries";
  }
  const auto store = rdf_store::Store::temporary();
  const support::Cancellation cancellation;
  support::MemoryBudget budget;
  int planned = 0;
  for (const char* set : {"single_bgps", "multiple_bgps", "opts", "paths", "c2rpqs"}) {
    std::ifstream file(std::string(folder) + "/" + set + ".txt");
    for (std::string line; std::getline(file, line);) {
      SCOPED_TRACE(line);
      auto query = syntax::parse_query("SELECT * { " + line.substr(line.find(',') + 1) + " }");
      const query::Execution execution(store.snapshot(), std::move(query), {}, cancellation,
                                       budget);
      planned += execution.explain().empty() ? 0 : 1;
    }
  }
  EXPECT_EQ(planned, 2658);
}

}  // namespace
}  // namespace pathfinder::sparql
