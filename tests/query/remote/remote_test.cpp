// What needs no network; test_remote.py has the rest.

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <array>

#include "query/remote/solutions.hpp"
#include "query/remote/url.hpp"
#include "support/error.hpp"

namespace pathfinder::query::remote {
namespace {

bool allows(const char* prefix, const char* text) {
  const auto url = Url::parse(text);
  return url && covers(prefix, *url);
}

TEST(AllowRemote, CoversOtherSpellingsOfTheSamePlace) {
  const std::pair<const char*, const char*> cases[] = {
      {"http://a.test", "http://a.test/sparql"},
      {"http://a.test:80/", "HTTP://A.test"},
      {"http://a.test/data", "http://a.test/data?x=1#y"},
      {"http://a.test/data", "http://a.test/x/../%64ata/y"},
      {"http://a.test/caf%c3%a9/", "http://a.test/caf\u00E9/menu"},
      {"http://a.test/q?db=1", "http://a.test/q?db=1&x=2"},
      {"http://a.test", "http://user:secret@a.test/"},
      {"https://", "https://b.test/"}};
  for (const auto& [prefix, url] : cases) EXPECT_TRUE(allows(prefix, url)) << url;
}

TEST(AllowRemote, CoversNoPlaceThatOnlyStartsAlike) {
  for (const char* url :
       {"http://a.test.b.test/data", "http://a.test@b.test/data", "http://a.test\\@b.test/data",
        "http://b.test#@a.test/data", "http://a.test:81/data", "https://a.test/data",
        "ftp://a.test/data", "file:///data", "a.test/data", "http://a.test/database",
        "http://a.test/data/../secret", "http://a.test/data/%2e%2E/secret",
        "http://a.test/data/..%2fsecret", "http://a.test/data/..\\secret",
        "http://a.test/data/..;/secret", "http://a.test/data/..", "http://a.test/data/x\r\nA: b"}) {
    EXPECT_FALSE(allows("http://a.test/data", url)) << url;
  }
  EXPECT_FALSE(allows("http://a.test/q?db=1", "http://a.test/q?db=12"));
  EXPECT_FALSE(allows("https://", "http://a.test/"));
  EXPECT_FALSE(allows("", "http://a.test/"));
  EXPECT_THROW(require_valid_prefix("a.test"), support::UsageError);
}

TEST(LocalPath, DecodesOnlyFileIrisOfThisMachine) {
  EXPECT_EQ(local_path("file:///my%20data/caf\u00E9.ttl"), "/my data/caf\u00E9.ttl");
  EXPECT_EQ(local_path("file://elsewhere/data.ttl"), std::nullopt);
  EXPECT_EQ(local_path("http://a.test/data.ttl"), std::nullopt);
}

std::string json_with(const std::string& bindings) {
  return R"({"results": {"bindings": [)" + bindings + R"(]}, "head": {"vars": ["a", "b"]}})";
}

std::string xml_with(const std::string& results) {
  return R"(<r:sparql xmlns:r="http://www.w3.org/2005/sparql-results#"
      xmlns="http://www.w3.org/2005/sparql-results#">
      <head><variable name="a"/><variable name="b"/></head><results>)" +
         results + "</results></r:sparql>";
}

TEST(ReadSolutions, GivesTheSameTermsFromJsonAndXml) {
  const std::string json = json_with(R"(
      {"b": {"type": "uri", "value": "urn:x"}},
      {"a": {"type": "literal", "value": " \"<\n", "xml:lang": "en"},
       "b": {"type": "typed-literal", "value": "01", "datatype": "urn:t"}},
      {"a": {"type": "bnode", "value": "node://7"}, "b": {"type": "bnode", "value": "node://7"}})");
  const std::string xml = xml_with(R"(
      <result><binding name="b"><uri>urn:x</uri></binding></result>
      <result><binding name="a"><literal xml:lang="en"> "&lt;&#10;</literal></binding>
              <binding name="b"><literal datatype="urn:t">01</literal></binding></result>
      <result><binding name="a"><bnode>n</bnode></binding>
              <binding name="b"><bnode>n</bnode></binding></result>)");
  support::MemoryBudget budget;
  for (const std::string& text : {json, xml, "\uFEFF\n" + json}) {
    const Solutions solutions = read_solutions(text, {}, budget);
    EXPECT_THAT(solutions.variables, testing::ElementsAre("a", "b"));
    EXPECT_EQ(solutions.row_count, 3);
    EXPECT_THAT(solutions.cells, testing::ElementsAre("", "<urn:x>", R"(" \"<\n"@en)",
                                                      R"("01"^^<urn:t>)", "_:b0", "_:b0"));
  }
}

/// An answer in JSON and in XML with one triple term, which nests so deep.
std::array<std::string, 2> nested_answers(std::size_t depth, const std::string& subject = "bnode",
                                          const std::string& direction = "rtl") {
  std::string json =
      R"({"type": "literal", "value": "x", "xml:lang": "ar", "its:dir": ")" + direction + "\"}";
  std::string xml = R"(<literal xmlns:i="http://www.w3.org/2005/11/its" xml:lang="ar" i:dir=")" +
                    direction + "\">x</literal>";
  for (; depth > 0; --depth) {
    json = fmt::format(
        R"({{"type": "triple", "value": {{"object": {}, "subject": {{"type": "{}", "value": "n"}},
        "predicate": {{"type": "uri", "value": "urn:p"}}}}}})",
        json, subject);
    xml = fmt::format(
        "<triple><subject><{1}>n</{1}></subject> <predicate><uri>urn:p</uri></predicate> "
        "<object>{0}</object></triple>",
        xml, subject);
  }
  return {json_with(R"({"a": )" + json + "}"),
          xml_with(R"(<result><binding name="a">)" + xml + "</binding></result>")};
}

TEST(ReadSolutions, GivesTripleTermsAndDirections) {
  support::MemoryBudget budget;
  for (const std::string& text : nested_answers(2)) {
    EXPECT_EQ(read_solutions(text, {}, budget).cells.at(0),
              R"(<<( _:b0 <urn:p> <<( _:b0 <urn:p> "x"@ar--rtl )>> )>>)");
  }
  for (const std::string& text : nested_answers(64)) {
    EXPECT_EQ(read_solutions(text, {}, budget).row_count, 1);
  }
}

TEST(ReadSolutions, RefusesATripleTermThatRdfDoesNotAllow) {
  const std::array<std::string, 2> empty{
      json_with(R"({"a": {"type": "triple", "value": {}}})"),
      xml_with(R"(<result><binding name="a"><triple/></binding></result>)")};
  support::MemoryBudget budget;
  for (const auto& texts : {nested_answers(65), nested_answers(1000), nested_answers(1, "literal"),
                            nested_answers(1, "bnode", "up"), empty}) {
    for (const std::string& text : texts) {
      EXPECT_THROW(std::ignore = read_solutions(text, {}, budget), support::InputError);
    }
  }
}

TEST(ReadSolutions, EscapesWhatAnIriMayHoldOnlySo) {
  support::MemoryBudget budget;
  const std::string json = json_with(R"({"a": {"type": "uri", "value": "urn:x|y"}})");
  EXPECT_THAT(read_solutions(json, {}, budget).cells, testing::ElementsAre("<urn:x\\u007Cy>", ""));
}

TEST(ReadSolutions, RefusesWhatIsCutOffOrMalformed) {
  const std::string cases[] = {
      "",
      "a,b\n",
      "<html></html>",
      R"({"head": {}, "boolean": true})",
      json_with("").substr(0, 30),
      xml_with("").substr(0, xml_with("").size() - 3),
      json_with("1"),
      json_with(std::string(10'000, '[')),
      json_with(R"({"c": {"type": "uri", "value": "urn:x"}})"),
      json_with(R"({"a": {"type": "uri", "value": "urn:x> <urn:y"}})"),
      json_with(R"({"a": {"type": "literal", "value": "", "xml:lang": "e\"n"}})"),
      json_with(R"({"a": {"type": "literal", "value": 1}})"),
      xml_with(R"(<binding name="a"><uri>urn:x</uri></binding>)"),
      xml_with(R"(<result/><variable name="c"/>)"),
      R"(<!DOCTYPE x [<!ENTITY e "e">]>)" + xml_with("")};
  support::MemoryBudget budget;
  for (const std::string& text : cases) {
    EXPECT_THROW(std::ignore = read_solutions(text, {}, budget), support::InputError) << text;
  }
  EXPECT_EQ(budget.used(), 0);
}

}  // namespace
}  // namespace pathfinder::query::remote
