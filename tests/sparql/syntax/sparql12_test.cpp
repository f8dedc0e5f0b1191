// What the W3C's tests of SPARQL 1.2 leave out: limits, messages, and the texts that it would
// change.

#include <gmock/gmock.h>

#include <string>

#include "sparql/syntax/parser.hpp"
#include "support/error.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using testing::HasSubstr;

constexpr std::string_view kPrologue = "PREFIX : <urn:> PREFIX ltr: <urn:ltr:>\n";

/// Empty if it is accepted.
std::string refusal_of(const std::string& text) {
  try {
    if (text.starts_with("INSERT") || text.starts_with("DELETE")) {
      std::ignore = parse_update(std::string(kPrologue) + text);
    } else {
      std::ignore = parse_query(std::string(kPrologue) + text);
    }
    return "";
  } catch (const support::SyntaxError& error) {
    return error.what();
  }
}

algebra::Expression filter(const std::string& condition) {
  const std::string query = std::string(kPrologue) + "ASK { FILTER(" + condition + ") }";
  return parse_query(query).select.where.filters.at(0);
}

std::string nested(std::string_view open, std::size_t depth, std::string_view inner,
                   std::string_view close) {
  std::string text;
  for (std::size_t i = 0; i < depth; ++i) text += open;
  text += inner;
  for (std::size_t i = 0; i < depth; ++i) text += close;
  return text;
}

TEST(Sparql12, LessThanBeforeAnIriIsStillAComparison) {
  for (const char* condition : {"?a<<urn:b>", "(?a)<<(b)>", ":a<<urn:f>(1)", "'a'<<urn:b>",
                                "1+2<<urn:b>", "EXISTS{}<<urn:b>"}) {
    EXPECT_EQ(filter(condition).function, "<") << condition;
  }
}

TEST(Sparql12, BracketsNeedNoSpaces) {
  EXPECT_EQ(filter("?t=<<(?s?p?o)>>").arguments.at(1).function, "TRIPLE");
  EXPECT_EQ(refusal_of("ASK{?a?b<<?s?p?o>>,(?x<<?s?p?o>>),<<(?s?p<<(?s?p?o)>>)>>~{|?q?z|}}"), "");
  EXPECT_EQ(refusal_of("ASK{<<<urn:a><urn:b><urn:c>>><urn:d><<(<urn:a><urn:b><urn:c>)>>}"), "");
}

TEST(Sparql12, TwoDashesAfterALanguageAreStillSignsBeforeAnOperand) {
  for (const char* condition : {"'a'@en--1", "'a'@en--ltr:x", "'a'@en--STRLEN('b')", "'a'@en--true",
                                "'a'@en--?x", "'a'@en--MD5('b')", "'a'@en--GROUP_x:y"}) {
    const std::string query =
        "PREFIX GROUP_x: <urn:g> ASK { FILTER(" + std::string(condition) + ") }";
    EXPECT_EQ(refusal_of(query), "") << condition;
  }
  EXPECT_EQ(filter("'a'@en-GB--rtl").constant.language, "en-GB--rtl");
}

TEST(Sparql12, NewKeywordsAreStillPrefixesAndVariables) {
  EXPECT_EQ(refusal_of("PREFIX version: <urn:v> PREFIX triple: <urn:t> PREFIX object: <urn:o> "
                       "ASK { ?subject triple:a version:, object:b }"),
            "");
}

TEST(Sparql12, TripleTermsNestUpToTheLimitInEveryPlace) {
  const auto places = [](std::size_t depth, const std::string& subject) {
    const std::string term = nested("<<( " + subject + " :p ", depth, "1", " )>>");
    const std::string inner = nested("<<( " + subject + " :p ", depth - 1, "1", " )>>");
    std::vector<std::string> texts{"ASK { ?s ?p " + term + " }", "ASK { FILTER(" + term + ") }",
                                   "ASK { ?s ?p " + inner + " ~ ?r }",
                                   "CONSTRUCT { << :s :p " + inner + " >> } {}"};
    if (subject == "?s") return texts;
    texts.push_back("ASK { VALUES ?x { " + term + " } }");
    texts.push_back("INSERT DATA { :s :p " + term + " }");
    return texts;
  };
  for (const char* subject : {":s", "?s"}) {
    for (const std::string& text : places(64, subject)) EXPECT_EQ(refusal_of(text), "");
    for (const std::string& text : places(65, subject)) {
      EXPECT_THAT(refusal_of(text), HasSubstr("nested deeper than the limit of 64"));
    }
  }
}

TEST(Sparql12, EndlessNestingIsRefused) {
  constexpr std::size_t kDeep = 100'000;
  for (const std::string& object :
       {nested("<<( :s :p ", kDeep, "1", " )>>"), nested("<< :s :p ", kDeep, "1", " >>"),
        nested(":o {| :p ", kDeep, "1", " |}")}) {
    EXPECT_THAT(refusal_of("ASK { :s :p " + object + " }"), HasSubstr("limit of 256"));
  }
  EXPECT_THAT(refusal_of("ASK { FILTER(" + std::string(kDeep, '!') + "true) }"),
              HasSubstr("limit of 1,000"));
}

TEST(Sparql12, AMistakeGetsItsCure) {
  const std::pair<const char*, const char*> cases[] = {
      {"ASK { BIND(<< :a :b :c >> AS ?t) }", "as in <<( :a :p :b )>>"},
      {"ASK { VALUES ?t { << :a :b :c >> } }", "as in <<( :a :p :b )>>"},
      {"ASK { VALUES ?t { <<( ?a :b :c )>> } }", "VALUES cannot hold a variable"},
      {"ASK { :s :p <<( :a :b :c ) >> }", "ends with )>>"},
      {"ASK { :s :p <<( :a :b :c >> }", "ends with )>>"},
      {"ASK { :s :p << :a :b :c )>> }", "starts with <<("},
      {"ASK { :s :p << ( :a :b :c )>> }", "starts with <<("},
      {"ASK { :s :p <<( :a :b :c ~ :r )>> }", "has no reifier"},
      {"ASK { :s :p :o {| :q 1 } }", "ends with |}"},
      {"ASK { :s :p+ :o {| :q 1 |} }", "EACH (?a, ?e, ?b ~ ?edge)"},
      {"ASK { :s :p :o ~ [ :q 1 ] }", "write them in {| |}"},
      {"ASK { :s :p 'a'@en--LTR }", "write --ltr or --rtl"},
      {"INSERT DATA { <<( :a :b :c )>> :p 1 }", "with no round brackets"},
      {"INSERT DATA { :s :p <<( 'a b' :b :c )>> }", "is a literal"},
      {"DELETE WHERE { :a :b :c {| :p ?v |} }", "~ ?r {| :q ?v |}"},
  };
  for (const auto& [text, cure] : cases) EXPECT_THAT(refusal_of(text), HasSubstr(cure)) << text;
}

}  // namespace
}  // namespace pathfinder::sparql::syntax
