#include <fmt/core.h>
#include <gmock/gmock.h>

#include <fstream>
#include <string>
#include <vector>

#include "query/functions/regex/translation.hpp"
#include "support/error.hpp"
#include "tests/query/small_store.hpp"

namespace pathfinder::query {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;
using Solutions = std::vector<SmallStore::Solution>;

/// The first column of each solution, a space apart.
std::string column(const SmallStore& store, const std::string& query) {
  std::string text;
  for (const auto& solution : store.select(query)) text += (text.empty() ? "" : " ") + solution[0];
  return text;
}

std::string value_of(const SmallStore& store, const std::string& expression) {
  const std::string value = column(store, fmt::format("SELECT ({} AS ?value) {{}}", expression));
  return value == "UNDEF" ? "error" : value;
}

/// Each line of a file in cases/ is `expression => term` or `expression => error`.
class Cases : public testing::TestWithParam<std::string> {};

TEST_P(Cases, GiveTheListedTerms) {
  constexpr std::string_view kArrow = " => ";
  const SmallStore store;
  std::ifstream file("tests/query/functions/cases/" + GetParam() + ".txt");
  ASSERT_TRUE(file);
  for (std::string line; std::getline(file, line);) {
    if (line.empty() || line.starts_with('#')) continue;
    const std::size_t arrow = line.find(kArrow);
    const std::string expression = line.substr(0, arrow);
    EXPECT_EQ(value_of(store, expression), line.substr(arrow + kArrow.size())) << expression;
  }
}

INSTANTIATE_TEST_SUITE_P(Expressions, Cases,
                         testing::Values("logic", "numbers", "terms", "strings", "dates",
                                         "triples"),
                         [](const auto& info) { return info.param; });

TEST(Equality, IsTheSameOnIdsAsOnValues) {
  const std::vector<std::string> terms{":a",
                                       ":b",
                                       "1",
                                       "2",
                                       "1.0",
                                       "1e0",
                                       "01",
                                       "true",
                                       "'a'",
                                       "'b'",
                                       "'a'@en",
                                       "'a'@EN",
                                       "'a'^^:t",
                                       "'1'",
                                       "'a'@fr",
                                       "'NaN'^^xsd:double",
                                       "'a'^^xsd:integer",
                                       "'2000'^^xsd:gYear"};
  std::string data;
  for (std::size_t i = 0; i < terms.size(); ++i) data += fmt::format(":s{} :p {} .", i, terms[i]);
  const SmallStore store(data + ":blank :p [] .");

  // A term that is built anew has no id, so comparing with it takes none of the short cuts.
  const auto rebuilt = [](const std::string& term) {
    return fmt::format(
        "COALESCE(STRLANG(STR({0}), LANG({0})), STRDT(STR({0}), DATATYPE({0})), IRI(STR({0})))",
        term);
  };
  const auto outcomes = [&](const std::string& test) {
    return column(store, fmt::format("SELECT ({} AS ?x) {{ ?s :p ?v }} ORDER BY ?s", test)) +
           column(store, fmt::format("SELECT ?s {{ ?s :p ?v FILTER({}) }} ORDER BY ?s", test));
  };
  for (const std::string& term : terms) {
    const std::string equal = outcomes("?v = " + rebuilt(term));
    const std::string unequal = outcomes("?v != " + rebuilt(term));
    EXPECT_EQ(outcomes("?v = " + term), equal) << term;
    EXPECT_EQ(outcomes(term + " != ?v"), unequal) << term;
    EXPECT_EQ(outcomes(fmt::format("?v IN ({}, :c)", term)), equal) << term;
    EXPECT_EQ(outcomes(fmt::format("?v NOT IN ({}, :c)", term)), unequal) << term;
    EXPECT_EQ(outcomes(fmt::format("COALESCE({}, ?v) IN ({})", rebuilt("?v"), term)), equal)
        << term;
  }
}

TEST(Values, StayRightWhenThereAreMoreThanTheCacheHolds) {
  std::string data;
  for (int i = 1; i <= 3000; ++i) data += fmt::format(":s :p {0}.5 ; :q {0}.5 .", i);
  EXPECT_EQ(column(SmallStore(data), "SELECT (SUM(?v + ?v) AS ?x) { ?s ?p ?v }"),
            "\"18012000.0\"^^xsd:decimal");
}

TEST(Regex, MayChangeFromRowToRow) {
  EXPECT_EQ(column(SmallStore(),
                   "SELECT (REGEX('a', ?p, ?f) AS ?x) "
                   "{ VALUES (?p ?f) { ('a' '') ('A' '') ('A' 'i') ('(' '') ('a' '') } }"),
            "true false true UNDEF true");
}

TEST(Regex, SpansItsLongestBranchWithRepeatsWrittenOut) {
  const std::pair<const char*, double> cases[] = {
      {"", 0}, {"a|b*c{3}", 4}, {"abc|[de]", 3}, {"(a|bc){2,5}d", 11}, {"((ab){10,}){10}", 200}};
  for (const auto& [pattern, span] : cases) {
    EXPECT_EQ(functions::translate_regex(pattern, "").span, span) << pattern;
  }
}

TEST(Regex, AWideOneMatchesAlikeWhetherMuchOrLittleTextIsLeft) {
  std::string text;
  for (int i = 0; i < 100; ++i) text += "\u00E9x" + std::string(999, '-') + "y";
  EXPECT_EQ(value_of(SmallStore(), "REPLACE('" + text + "', '.(x)-{999}y', '$1')"),
            '"' + std::string(100, 'x') + '"');
}

TEST(BlankNodes, OfOneNameAreSharedWithinASolutionOnly) {
  const Solutions solutions = SmallStore().select(
      "SELECT (BNODE('n') AS ?a) (EXISTS { BIND(BNODE('m') AS ?m) } AS ?e) (BNODE('n') AS ?b) "
      "{ VALUES ?v { 1 1 } }");
  ASSERT_EQ(solutions.size(), 2);
  EXPECT_EQ(solutions[0][0], solutions[0][2]);
  EXPECT_EQ(solutions[1][0], solutions[1][2]);
  EXPECT_NE(solutions[0][0], solutions[1][0]);
}

TEST(PathFunctions, ReadPathsFromASearchAndFromTheStore) {
  const SmallStore store(
      ":a :p _:b . :c :p _:b . _:b :name 'b' . :s :path '<urn:a> <urn:p> "
      "<urn:b>'^^<urn:pathfinder:path> .");
  EXPECT_EQ(
      store.select("SELECT (path:length(?p) AS ?n) (path:predicate(?p, 2) AS ?e) ?name "
                   "  (path:contains(?p, :c) AS ?c) (DATATYPE(?p) AS ?type) {"
                   "  :a ANY (:p/^:p AS ?p) :c BIND(path:node(?p, 1) AS ?b) ?b :name ?name }"),
      (Solutions{{"2", "<http://example.org/p>", "\"b\"", "true", "<urn:pathfinder:path>"}}));
  EXPECT_EQ(column(store, "SELECT (path:end(?p) AS ?x) { :s :path ?p }"), "<urn:b>");
}

TEST(PathFunctions, AMisspeltOneIsRefusedWhereOtherUnknownFunctionsAreErrors) {
  const SmallStore store;
  EXPECT_THAT([&] { value_of(store, "path:lenght(?p)"); },
              ThrowsMessage<support::InputError>(
                  HasSubstr("no function path:lenght\n  use one of path:length, path:start")));
  EXPECT_EQ(value_of(store, "path:length()"), "error");
  EXPECT_EQ(value_of(store, ":lenght(?p)"), "error");
}

TEST(Aggregates, FollowTheRulesForErrorsAndEmptyGroups) {
  struct Case {
    std::string_view aggregate, values, expected;
  };
  const Case cases[] = {
      {"COUNT(*)", "1 UNDEF", "2"},
      {"COUNT(?v)", "1 UNDEF", "1"},
      {"COUNT(?v)", "", "0"},
      {"SUM(?v)", "", "0"},
      {"SUM(?v)", "1 UNDEF", "UNDEF"},
      {"SUM(?v)", "'1' 1", "UNDEF"},
      {"SUM(?v)", "1 0.1 0.2", "\"1.3\"^^xsd:decimal"},
      {"SUM(?v)", "1 2e0", "\"3.0E0\"^^xsd:double"},
      {"SUM(?v * 0 + 576460752303423487)", "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20",
       "11529215046068469740"},
      {"AVG(?v)", "", "0"},
      {"AVG(?v)", "1 2", "\"1.5\"^^xsd:decimal"},
      {"AVG(?v)", "1 :a", "UNDEF"},
      {"MIN(?v)", "", "UNDEF"},
      {"MIN(?v)", "3 2.5 1 2", "1"},
      {"MIN(?v)", "1 UNDEF", "UNDEF"},
      {"MIN(?v)", "1 :a", "<http://example.org/a>"},
      {"MIN(?v)", "1 01", "\"01\"^^xsd:integer"},
      {"MIN(?v)", "01 1", "\"01\"^^xsd:integer"},
      {"MAX(?v)", "UNDEF 1 UNDEF", "1"},
      {"MAX(?v)", "9 10 2.5", "10"},
      {"MAX(?v / 2)", "1 5 3", "\"2.5\"^^xsd:decimal"},
      {"SAMPLE(?v)", "", "UNDEF"},
      {"SAMPLE(STR(?v))", "UNDEF 1", "\"1\""},
      {"GROUP_CONCAT(?v)", "", "\"\""},
      {"GROUP_CONCAT(?v)", "'' ''", "\" \""},
      {"GROUP_CONCAT(?v; SEPARATOR='\\n')", "'\"'@en 01 <urn:a>", R"("\"\n01\nurn:a")"},
      {"GROUP_CONCAT(?v)", R"(<urn:\u0022\u007C>)", R"("urn:\"|")"},
      {"GROUP_CONCAT(?v)", "'a' UNDEF", "UNDEF"},
      {"GROUP_CONCAT(BNODE())", "1", "UNDEF"},
  };
  const SmallStore store;
  for (const Case& c : cases) {
    const std::string query =
        fmt::format("SELECT ({} AS ?x) {{ VALUES ?v {{ {} }} }}", c.aggregate, c.values);
    EXPECT_EQ(column(store, query), c.expected) << query;
  }
}

TEST(OrderBy, RanksEveryKindOfTerm) {
  const std::vector<std::string> ascending{"UNDEF",
                                           "<urn:a>",
                                           "<urn:a!>",
                                           "'NaN'^^xsd:double",
                                           "'-INF'^^xsd:float",
                                           "-1" + std::string(400, '0'),
                                           "-1e300",
                                           "0",
                                           "0." + std::string(400, '0') + "1",
                                           "0.1",
                                           "0.1e0",
                                           "'0.1'^^xsd:float",
                                           "9007199254740992e0",
                                           "9007199254740993",
                                           "'INF'^^xsd:double",
                                           "false",
                                           "'1'^^xsd:boolean",
                                           "'-0001-01-01'^^xsd:date",
                                           "'2000-01-01T01:00:00+02:00'^^xsd:dateTime",
                                           "'2000-01-01'^^xsd:date",
                                           "'P27D'^^xsd:duration",
                                           "'P1M'^^xsd:duration",
                                           "''",
                                           "'a'",
                                           "'a'@de",
                                           "'a'@EN",
                                           "'a\\u0000'",
                                           "'a\\n'",
                                           "'a '",
                                           "'<urn:z>'^^path:path",
                                           "'<urn:a> <urn:p> <urn:b>'^^path:path",
                                           "'x'^^xsd:integer"};
  std::string rows;
  std::string up;
  std::string down;
  for (std::size_t i = 0; i < ascending.size(); ++i) {
    rows += fmt::format("({} {})", i, ascending[i]);
    up += fmt::format("{}{}", i == 0 ? "" : " ", i);
    down.insert(0, fmt::format("{}{}", i, i == 0 ? "" : " "));
  }
  // The second key would win if the first saw a tie.
  const std::string query = fmt::format("SELECT ?i {{ VALUES (?i ?v) {{ {} }} }} ORDER BY ", rows);
  const SmallStore store;
  EXPECT_EQ(column(store, query + "?v DESC(?i)"), up);
  EXPECT_EQ(column(store, query + "DESC(?v) ?i"), down);
}

TEST(Limits, ApplyToArithmeticButNotToComparison) {
  const SmallStore store;
  const std::string huge(30'001, '9');
  EXPECT_EQ(value_of(store, huge + " > " + huge.substr(1)), "true");
  EXPECT_THAT([&] { value_of(store, huge + " * 2"); },
              ThrowsMessage<support::InputError>(HasSubstr("limit of 30000")));
}

TEST(Limits, RefuseAnOversizedRegex) {
  const SmallStore store;
  std::string words;
  for (int i = 0; i < 1000; ++i) words += "\\\\w";
  for (const std::string& pattern :
       {std::string(70'000, 'a'), std::string(1000, '('), words, std::string("a{9999999999}")}) {
    EXPECT_THAT([&] { value_of(store, "REGEX('a', '" + pattern + "')"); },
                ThrowsMessage<support::InputError>(HasSubstr("a regular expression")));
  }
}

TEST(Limits, StopARegexThatBacktracksWithoutEnd) {
  const std::string query =
      fmt::format("SELECT * {{ FILTER REGEX('{}', '^(a+)+\\\\1b') }}", std::string(100, 'a'));
  EXPECT_THAT([&] { return SmallStore().select(query, {.time = std::chrono::milliseconds(50)}); },
              ThrowsMessage<support::LimitError>(HasSubstr("time")));
}

TEST(Limits, ChargeComputedStringsToTheBudget) {
  std::string expression = "'a'";
  for (int i = 0; i < 12; ++i)
    expression = fmt::format("REPLACE({}, 'a+', '$0$0$0$0$0$0$0$0')", expression);
  const std::string query = fmt::format("SELECT (STRLEN({}) AS ?x) {{}}", expression);
  EXPECT_THAT([&] { return SmallStore().select(query, {.memory = 8 * support::kMebibyte}); },
              ThrowsMessage<support::LimitError>(HasSubstr("memory")));
}

}  // namespace
}  // namespace pathfinder::query
