#include "gql/syntax/parser.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <string>
#include <utility>
#include <vector>

#include "parsing/limits.hpp"
#include "support/error.hpp"
#include "support/utf8.hpp"
#include "tests/gql/syntax/outline.hpp"

namespace pathfinder::gql::syntax {
namespace {

using testing::HasSubstr;

/// Each line that is not indented, with the indented one under it.
std::vector<std::pair<std::string, std::string>> cases_of(const std::string& name) {
  constexpr std::string_view kLineBreak = "¶";
  std::vector<std::pair<std::string, std::string>> cases;
  std::ifstream file("tests/gql/syntax/" + name);
  for (std::string text, expected; std::getline(file, text);) {
    if (text.empty() || text[0] == '#') continue;
    while (text.find(kLineBreak) != std::string::npos) {
      text.replace(text.find(kLineBreak), kLineBreak.size(), "\n");
    }
    std::getline(file, expected);
    cases.emplace_back(text, expected.substr(2));
  }
  EXPECT_FALSE(cases.empty());
  return cases;
}

/// The outline of each statement, or the error.
std::string reading_of(const std::string& text) {
  try {
    std::string outlines;
    for (const ast::Query& statement : parse(text).statements) outlines += outline(statement);
    return outlines;
  } catch (const support::SyntaxError& error) {
    return error.what();
  }
}

std::string times(std::size_t count, const std::string& piece) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += piece;
  return text;
}

TEST(Statements, AreReadAsTheirOutlinesSay) {
  for (const auto& [text, expected] : cases_of("readings.txt")) {
    EXPECT_EQ(reading_of(text), expected) << text;
  }
}

/// What the carets of a message stand under.
std::string marked_in(const std::string& message) {
  const std::size_t line = message.find('\n') + 1;
  const std::size_t carets = message.find('\n', line) + 1;
  std::string marked;
  for (std::size_t at = line, column = carets; message[at] != '\n'; ++column) {
    const char32_t code = support::next_code_point(message, at);
    if (column >= message.size() || message[column] == '\n') break;
    if (message[column] == '^') support::append_utf8(code, marked);
  }
  return marked;
}

TEST(Errors, MarkThePlaceAndNameTheCure) {
  for (const auto& [text, expected] : cases_of("errors.txt")) {
    const std::string message = reading_of(text);
    const std::size_t arrow = expected.find(" => ");
    ASSERT_THAT(message, testing::StartsWith("line ")) << text;
    EXPECT_THAT(message, HasSubstr(expected.substr(arrow + 4)));
    EXPECT_EQ(marked_in(message), expected.substr(0, arrow)) << message;
  }
}

TEST(Script, HasItsStatementsAndItsFirstWrite) {
  const ast::Script script = parse("; RETURN ';' ;; MATCH (n) SET n.k = 1 DELETE n;\n");
  EXPECT_EQ(script.statements.size(), 2);
  EXPECT_EQ(script.first_write, (support::Place{26, 3}));
  EXPECT_FALSE(parse("RETURN 1").first_write);
  EXPECT_TRUE(parse(" // nothing").statements.empty());
}

TEST(Script, ThatIsLongIsGivenWholeInLittleMemory) {
  constexpr std::size_t kCount = 20'000;
  std::string text;
  for (std::size_t i = 0; i < kCount; ++i) text += "CREATE ({k: " + std::to_string(i) + "});\n";
  text += "DROP INDEX i";
  support::MemoryBudget budget(24 * support::kMebibyte);
  std::size_t seen = 0;
  for_each_statement(parse(text, &budget), budget, {}, [&](const ast::Query& query, bool is_last) {
    ASSERT_EQ(outline(query), "CREATE ( (map<k> " + std::to_string(seen++) + "))");
    ASSERT_EQ(is_last, seen == kCount);
  });
  EXPECT_EQ(seen, kCount);
  EXPECT_EQ(budget.used(), 0);
  EXPECT_THAT(reading_of(text + "; RETURN 1 RETURN 2"), HasSubstr("RETURN ends a query"));
}

TEST(Warnings, AreGivenForWhatHasNoEffect) {
  for (const char* text :
       {"CREATE INDEX ON :A(k, l)", "DROP INDEX ON :A(k)", "DROP INDEX i IF EXISTS",
        "CREATE INDEX i IF NOT EXISTS FOR (n:A) ON (n.k, n.l)", "CREATE INDEX FOR (n:A) ON n.k",
        "CREATE TEXT INDEX $i FOR ()-[r:X]-() ON (r.k) OPTIONS {a: {b: 1}}",
        "CREATE FULLTEXT INDEX i FOR (n:A|B) ON EACH [n.k, n.l]",
        "CREATE LOOKUP INDEX FOR (n) ON EACH labels(n)",
        "CALL { CREATE () } IN TRANSACTIONS OF 10 ROWS", "MATCH (n) WHERE n.k = null RETURN n"}) {
    support::Warnings warnings;
    std::ignore = parse(text, nullptr, {}, &warnings);
    EXPECT_EQ(warnings.list().size(), 1) << text;
  }
}

TEST(Limits, BoundBracketsOfEachKind) {
  constexpr std::size_t kMost = parsing::kMaxNesting;
  for (const auto& [open, close] :
       std::vector<std::pair<std::string, std::string>>{{"(", ")"},
                                                        {"[", "]"},
                                                        {"{a: ", "}"},
                                                        {"f(", ")"},
                                                        {"CASE WHEN a THEN ", " END"},
                                                        {"EXISTS { RETURN ", "}"},
                                                        {"[x IN ", "]"}}) {
    EXPECT_NO_THROW(std::ignore =
                        parse("RETURN " + times(kMost, open) + "1" + times(kMost, close)));
    EXPECT_THAT(reading_of("RETURN " + times(kMost + 1, open)), HasSubstr("limit of 256")) << open;
  }
  EXPECT_THAT(reading_of("MATCH " + times(kMost + 1, "(")), HasSubstr("limit of 256"));
}

TEST(Limits, BoundChainsThatNestWithoutBrackets) {
  for (const char* link : {" + a", ".a", "[0]", " IS NULL", " IN a", ":A.b", " = NOT a"}) {
    EXPECT_THAT(reading_of("RETURN a" + times(1001, link)), HasSubstr("limit of 1,000")) << link;
  }
  EXPECT_THAT(reading_of("RETURN " + times(1001, "NOT ") + "a"), HasSubstr("limit of 1,000"));
  EXPECT_NO_THROW(std::ignore = parse("RETURN a" + times(999, " + a")));
  EXPECT_NO_THROW(std::ignore = parse("RETURN a" + times(5000, " OR a.k = 1")));
  EXPECT_NO_THROW(std::ignore = parse("RETURN CASE a" + times(500, " WHEN > 1 THEN 2") + " END"));
}

TEST(Limits, StopOperandsThatDoubleAtEachLevel) {
  const std::string text = "RETURN " + times(60, "0 < COUNT { RETURN ") + "1" + times(60, "} < 2");
  EXPECT_THAT(reading_of(text), HasSubstr("written out in full"));
}

TEST(Limits, OfMemoryAndTimeAreObeyed) {
  const std::string text = "RETURN [0" + times(10'000, ",0") + "]";
  support::MemoryBudget budget(support::kMebibyte);
  EXPECT_THROW(std::ignore = parse(text, &budget), support::LimitError);
  EXPECT_EQ(budget.used(), 0);
  support::Cancellation cancellation;
  cancellation.cancel();
  EXPECT_THROW(std::ignore = parse(text, nullptr, cancellation), support::Cancelled);
}

std::string utf16(const std::string& ascii) {
  std::string text = "\xFF\xFE";
  for (const char letter : ascii) text += std::string{letter, '\0'};
  return text;
}

TEST(Language, IsGqlByItsFirstWords) {
  for (const std::string text : {"MATCH (n)",
                                 " match(n)",
                                 "MACTH (n)",
                                 "RETURN 1",
                                 "// c\nRETURN 1",
                                 "/* c */",
                                 "-- c",
                                 "# c\nMATCH",
                                 "WITH 1 AS x",
                                 "WITH {a:1} AS x",
                                 "WITH 'a:b' AS x",
                                 "CREATE (n)",
                                 "CREATE(n)",
                                 "CREATE graph = (n)",
                                 "CRAETE (n)",
                                 "INSERT (n)",
                                 "CREATE INDEX",
                                 "DROP CONSTRAINT c",
                                 "LOAD CSV FROM",
                                 "UNWIND [] AS x",
                                 "LET x = 1",
                                 "CALL db.labels()",
                                 "EXPLAIN MATCH"}) {
    EXPECT_TRUE(looks_like_gql(text)) << text;
    EXPECT_TRUE(looks_like_gql("\xEF\xBB\xBF" + text)) << text;
    EXPECT_TRUE(looks_like_gql(utf16(text))) << text;
  }
  EXPECT_EQ(reading_of(utf16("RETURN 1")), "RETURN 1");
}

TEST(Language, IsNeverGqlForSparql) {
  for (const std::string text : {"",
                                 " \n",
                                 "# MATCH (n)",
                                 "SELECT * {}",
                                 "SELET * {}",
                                 "PREFIX : <a>",
                                 "ASK{}",
                                 "WITH <g> DELETE",
                                 "WITH<g>DELETE",
                                 "WITH # c\n ex:g INSERT",
                                 "WITH :g INSERT",
                                 "WITH a.b-c:g INSERT",
                                 "WITH \\u0061:g INSERT",
                                 "INSERT DATA {}",
                                 "INSERTDATA{}",
                                 "INSERT{",
                                 "DELETE WHERE {}",
                                 "CREATE GRAPH <g>",
                                 "CREATE SILENT GRAPH <g>",
                                 "CREATE GRAPH <=>",
                                 "CREATEGRAPH<=>",
                                 "DROP ALL",
                                 "DROP NAMED",
                                 "DROPALL",
                                 "LOAD csv:a",
                                 "LOAD <a>"}) {
    EXPECT_FALSE(looks_like_gql(text)) << text;
    EXPECT_FALSE(looks_like_gql(utf16(text))) << text;
  }
}

}  // namespace
}  // namespace pathfinder::gql::syntax
