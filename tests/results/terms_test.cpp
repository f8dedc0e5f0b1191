#include <gmock/gmock.h>

#include <array>

#include "query/values/path_literal.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"
#include "tests/results/fixture.hpp"

namespace pathfinder::results {
namespace {

using rdf_store::Term;
using testing::ElementsAre;
using Terms = WithTerms;

Term path_literal(std::string lexical) {
  return Term::literal(std::move(lexical), rdf_store::vocabulary::kPathDatatype);
}

TEST_F(Terms, ATermOfTheStoreHasTheStoresId) {
  EXPECT_EQ(terms_.intern("<x:a>"), snapshot_->find("<x:a>"));
  EXPECT_EQ(terms_.canonical(scratch_.add("<x:a>")), snapshot_->find("<x:a>"));
  EXPECT_EQ(terms_.stored(scratch_.add("<x:a>")), snapshot_->find("<x:a>"));
}

TEST_F(Terms, ATermThatTheStoreLacksHasOneIdOfItsOwn) {
  const TermId id = terms_.intern("<x:new>");
  EXPECT_EQ(terms_.canonical(scratch_.add("<x:new>")), id);
  EXPECT_NE(terms_.intern("<x:other>"), id);
  EXPECT_EQ(terms_.text(id), "<x:new>");
  EXPECT_EQ(terms_.stored(id), std::nullopt);
  EXPECT_EQ(terms_.stored(kNoTerm), std::nullopt);
}

TEST_F(Terms, OnlyACanonicalIntegerIsInline) {
  const auto integer = [](const char* lexical) {
    return Term::literal(lexical, rdf_store::vocabulary::kXsdInteger);
  };
  EXPECT_EQ(scratch_.add(integer("1")), rdf_store::integer_id(1));
  EXPECT_EQ(terms_.intern(integer("1")), rdf_store::integer_id(1));
  EXPECT_FALSE(terms_.same(scratch_.add(integer("01")), rdf_store::integer_id(1)));
}

TEST_F(Terms, LanguageTagsThatDifferInCaseAreOneTermWithTheFirstSpelling) {
  EXPECT_EQ(terms_.text(terms_.intern("\"chat\"@FR-be")), "\"chat\"@fr-BE");
  const TermId local = terms_.intern("\"cat\"@EN");
  EXPECT_EQ(terms_.intern("\"cat\"@en"), local);
  EXPECT_TRUE(terms_.same(scratch_.add("\"cat\"@En"), local));
  EXPECT_FALSE(terms_.same(scratch_.add("\"Cat\"@EN"), local));
}

TEST_F(Terms, ALabelNeverNamesABlankNodeOfTheStore) {
  const std::string label(terms_.text(data_->blank));
  const TermId own = terms_.intern(label);
  EXPECT_NE(own, data_->blank);
  EXPECT_EQ(terms_.intern(label), own);
  EXPECT_NE(terms_.text(own), label);
  EXPECT_NE(terms_.new_blank(), terms_.new_blank());
}

TEST_F(Terms, APathEqualsTheLiteralWithItsText) {
  const TermId found = found_path({"<x:b>", "^<x:p>", "<x:a>", "<x:p>", R"("a\"b")"});
  const Term literal = path_literal(R"(<x:b> ^<x:p> <x:a> <x:p> "a\"b")");
  EXPECT_EQ(terms_.term(found), literal);

  const TermId written = terms_.intern(literal);
  const PathView ids = terms_.path(found);
  EXPECT_EQ(terms_.path(written), ids);
  EXPECT_TRUE(terms_.same(found, written));
  EXPECT_TRUE(terms_.same(scratch_.add(literal), found));
  EXPECT_FALSE(terms_.same(found, found_path({"<x:b>"})));
  EXPECT_FALSE(terms_.same(found, kNoTerm));
  EXPECT_EQ(terms_.canonical(found), written);
}

TEST_F(Terms, AReifierOnAnyStepOfAnyLengthMakesAnotherPath) {
  for (const std::size_t length : {1, 2, 3, 4, 5, 64, 65, 130}) {
    std::vector<std::string> plain{"<x:a>"};
    for (std::size_t i = 0; i < length; ++i) plain.insert(plain.end(), {"^<x:p>", "<x:b>"});
    for (std::size_t reified = 0; reified < length; ++reified) {
      std::vector<std::string> parts = plain;
      parts[2 * reified + 1] += "~<x:r>";
      const TermId found = found_path(parts);
      std::string lexical = "<x:a>";
      for (std::size_t i = 0; i < length; ++i) {
        lexical += i == reified ? " ^<x:p> ~<x:r> <x:b>" : " ^<x:p> <x:b>";
        EXPECT_EQ(terms_.path(found).step(i).reifier,
                  i == reified ? terms_.intern("<x:r>") : kNoTerm);
      }
      EXPECT_EQ(terms_.path(found).length(), length);
      EXPECT_EQ(terms_.term(found), path_literal(lexical));
      EXPECT_EQ(terms_.path(scratch_.add(path_literal(lexical))), terms_.path(found));
      EXPECT_FALSE(terms_.same(found, found_path(plain)));
    }
  }
}

TEST_F(Terms, AFoundPathKeepsItsBlankNodesButOneReadBackDoesNot) {
  const TermId found = scratch_.add_path(PathView(std::array{data_->blank}));
  const TermId read_back = scratch_.add(terms_.term(found));
  EXPECT_THAT(terms_.path(read_back).packed(), ElementsAre(testing::Ne(data_->blank)));
  EXPECT_THAT(terms_.path(terms_.canonical(found)).packed(), ElementsAre(data_->blank));
}

TEST_F(Terms, WhatIsKeptOutlivesItsScratch) {
  const TermId path = terms_.keep(found_path({"<x:a>"}));
  const TermId text = terms_.keep(scratch_.add("\"kept\""));
  scratch_.clear();
  scratch_.add("\"" + std::string(100, 'x') + "\"");
  EXPECT_EQ(terms_.term(path), path_literal("<x:a>"));
  EXPECT_EQ(terms_.text(text), "\"kept\"");
}

TEST_F(Terms, TextsOfEveryKindComeTogether) {
  const std::array ids{terms_.intern("<x:a>"),      found_path({"<x:b>"}),
                       rdf_store::boolean_id(true), scratch_.add("\"loose\""),
                       found_path({"<x:a>"}),       terms_.intern("<x:new>")};
  std::array<std::string_view, ids.size()> texts;
  terms_.texts(ids, texts);
  EXPECT_THAT(texts, ElementsAre("<x:a>", "\"<x:b>\"^^<urn:pathfinder:path>",
                                 "\"true\"^^<http://www.w3.org/2001/XMLSchema#boolean>",
                                 "\"loose\"", "\"<x:a>\"^^<urn:pathfinder:path>", "<x:new>"));
}

TEST_F(Terms, AStreamOfLooseTermsTakesNoLastingMemory) {
  const auto fill = [&] {
    scratch_.clear();
    for (int i = 0; i < 1000; ++i) terms_.stored(scratch_.add('"' + std::to_string(i) + '"'));
  };
  fill();
  const std::size_t used = budget_.used();
  EXPECT_GE(used, scratch_.bytes());
  for (int round = 0; round < 5; ++round) fill();
  EXPECT_EQ(budget_.used(), used);
}

TEST_F(Terms, TermsAreChargedToTheBudgetAndGivenBack) {
  support::MemoryBudget small(10'000);
  {
    QueryTerms terms(*snapshot_, small);
    QueryTerms::Scratch scratch(terms);
    EXPECT_EQ(small.used(), 0U);
    const std::string large = '"' + std::string(20'000, 'x') + '"';
    EXPECT_THROW(terms.intern(large), support::LimitError);
    EXPECT_THROW(scratch.add(large), support::LimitError);
    EXPECT_EQ(terms.text(terms.intern("\"small\"")), "\"small\"");
  }
  EXPECT_EQ(small.used(), 0U);
}

TEST_F(Terms, OnlyTheCanonicalSpellingIsAPath) {
  for (const char* good :
       {"<x:a>", "_:b.1", "\"\"", "<x:a> ^<x:p> _:b", R"("a b\n\r\"\\"@en-GB-1 <x:p> "1"^^<x:t>)",
        "\"tab\there\" <x:p> <x:é>", "<x:a> ^<x:p> ~<x:r> <x:b> <x:p> ~_:r <x:c>",
        "\"a\"@ar-EG--rtl",
        R"(<x:a> <x:p> <<( _:s <x:p> <<( <x:s> <x:p> "a )>>"@en--ltr )>> )>> ^<x:p> <x:a>)"}) {
    EXPECT_TRUE(terms_.path(scratch_.add(path_literal(good)))) << good;
  }
  for (const char* bad : {"",
                          " <x:a>",
                          "<x:a> ",
                          "<x:a> <x:p>",
                          "<x:a> <x:p> ",
                          "<x:a>  <x:p> <x:b>",
                          "<x:a><x:p><x:b>",
                          "^<x:a>",
                          "<x:a> ^^<x:p> <x:b>",
                          "<x:a> _:p <x:b>",
                          "<x:a> \"p\" <x:b>",
                          "<x:a> <x:p> ~<x:r>",
                          "<x:a> <x:p> ~ <x:r> <x:b>",
                          "<x:a> <x:p>~<x:r> <x:b>",
                          "<x:a> ~<x:r> <x:b>",
                          "<x:a> <x:p> ~<x:r> ~<x:r> <x:b>",
                          "<x:a> <x:p> ~\"r\" <x:b>",
                          "<x:a> <x:p> ~<<( <x:a> <x:p> <x:b> )>> <x:b>",
                          "<x:a> <<( <x:a> <x:p> <x:b> )>> <x:b>",
                          "<<(<x:a> <x:p> <x:b>)>>",
                          "<<( <x:a> <x:p> <x:b>",
                          "<<( \"a\" <x:p> <x:b> )>>",
                          "<<( <x:a> _:p <x:b> )>>",
                          "\"a\"@en--up",
                          "\"a\"@en--rtl-x",
                          "\"a\"@--rtl",
                          "<relative>",
                          "<>",
                          "<x:a b>",
                          "<x:a",
                          "<x:\\u0041>",
                          "x:a",
                          "1",
                          "_:",
                          "_:a.",
                          "\"open",
                          "\"a\\",
                          "\"\\t\"",
                          "\"a\nb\"",
                          "\"a\"@",
                          "\"a\"@en-",
                          "\"a\"@1",
                          "\"a\"^^",
                          "\"\xFF\"",
                          "\"a\"^^<http://www.w3.org/2001/XMLSchema#string>"}) {
    EXPECT_TRUE(query::parse_path(bad, budget_).empty()) << bad;
  }
  EXPECT_FALSE(terms_.path(terms_.intern("\"<x:a>\"")));
  EXPECT_FALSE(terms_.path(terms_.intern(path_literal("no path"))));
}

TEST_F(Terms, ANodeOfAPathNestsNoDeeperThanAnyTripleTerm) {
  std::string node = "<x:b>";
  for (std::size_t depth = 1; depth <= rdf_store::kMaxTripleNesting + 1; ++depth) {
    node.insert(0, "<<( <x:a> <x:p> ") += " )>>";
    EXPECT_EQ(query::parse_path(node, budget_).empty(), depth > rdf_store::kMaxTripleNesting);
  }
}

}  // namespace
}  // namespace pathfinder::results
