#include <gmock/gmock.h>

#include <cstdint>
#include <pathfinder/pathfinder.hpp>
#include <sstream>

namespace pathfinder {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string written(Results results, std::string_view format) {
  std::ostringstream out;
  results.write(out, format);
  return out.str();
}

TEST(GqlApi, AWriteGivesItsRowsAndItsChanges) {
  Store store = Store::temporary();
  Results results = store.execute("CREATE (a:P {name: $name})-[:r]->() RETURN a.name, null AS no",
                                  {.parameters = {{"name", "Ann"}}});
  EXPECT_THAT(results.variables(), ElementsAre("a.name", "no"));
  EXPECT_EQ(
      results.changes(),
      (Changes{.nodes_created = 2, .edges_created = 1, .labels_added = 1, .properties_set = 1}));
  store.update("MATCH (n) DETACH DELETE n");  // the rows stay as they were
  const Solution row = *results.next();
  EXPECT_EQ(row["a.name"]->value, "Ann");
  EXPECT_FALSE(row["no"]);
  EXPECT_FALSE(results.next());
}

TEST(GqlApi, AWriteWithoutReturnHasNoRows) {
  Store store = Store::temporary();
  for (const char* text : {"CREATE ()", "INSERT DATA { <x:a> <x:p> 1 }"}) {
    Results results = store.execute(text);
    EXPECT_TRUE(results.variables().empty());
    EXPECT_FALSE(results.next());
    EXPECT_EQ(written(store.execute(text), "csv"), "");
  }
}

TEST(GqlApi, ParametersKeepTheirTypes) {
  const Term date{Term::Kind::kLiteral, "2020-02-29", "http://www.w3.org/2001/XMLSchema#date"};
  const RequestOptions options{.parameters = {{"a", 0},
                                              {"b", 2.0},
                                              {"c", true},
                                              {"d", nullptr},
                                              {"e", std::string("1")},
                                              {"f", Parameter::json(R"([1, {"k": 2}])")},
                                              {"g", date},
                                              {"h", INT64_MIN}}};
  EXPECT_THAT(
      written(Store::temporary().query("RETURN $a, $b, $c, $d, $e, $f[1].k, $g.day, $h", options),
              "json-graph"),
      HasSubstr(R"([0,2.0,true,null,"1",2,29,-9223372036854775808])"));
}

TEST(GqlApi, ANodeOfOneAnswerIsAParameterOfTheNext) {
  Store store = Store::temporary();
  store.load({"examples/people.ttl"});
  const Term joe{Term::Kind::kIri, "http://example.org/Joe"};
  Results results = store.query("MATCH p = (a)-[:follows]->() WHERE a = $joe RETURN a, p LIMIT 1",
                                {.parameters = {{"joe", joe}}});
  const Solution row = *results.next();
  EXPECT_EQ(row["a"], joe);
  EXPECT_EQ(row.path("p")->start, joe);
}

TEST(GqlApi, SlipsAreNamed) {
  const Store store = Store::temporary();
  const auto expect_error = [&](const char* text, const RequestOptions& options, const char* part) {
    EXPECT_THAT([&] { (void)store.query(text, options); }, ThrowsMessage<Error>(HasSubstr(part)));
  };
  expect_error("CREATE ()", {}, "Store::update");
  expect_error("RETURN 1", {.language = "sparql"}, "looks like GQL");
  expect_error("RETURN 1", {.language = "sql"}, "use sparql or gql");
  expect_error("ASK {}", {.parameters = {{"x", 1}}}, "only GQL");
  expect_error("RETURN $x", {.parameters = {{"x", Parameter::json("[1")}}}, "x is no JSON");
  expect_error("RETURN $x", {.parameters = {{"x", "\xFF"}}}, "x is not UTF-8");
  expect_error("RETURN $x", {.parameters = {{"x", Term{Term::Kind::kIri, "a b>"}}}},
               "absolute IRI");
  expect_error("RETURN $x", {.parameters = {{"x", Term{Term::Kind::kBlankNode, "b"}}}},
               "elementId");
}

}  // namespace
}  // namespace pathfinder
