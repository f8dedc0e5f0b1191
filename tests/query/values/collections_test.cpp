#include <gtest/gtest.h>

#include <array>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "query/values/json.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/store.hpp"
#include "support/error.hpp"

namespace pathfinder::query {
namespace {

using rdf_store::integer_id;

class Collections : public testing::Test {
 protected:
  TermId read(std::string_view json) { return from_json(json, terms_, scratch_).value(); }

  std::string written(TermId value) {
    std::string json;
    append_json(value, terms_, json);
    return json;
  }

  TermId typed(const std::string& lexical, const std::string& type) {
    return scratch_.add(
        rdf_store::Term::literal(lexical, "http://www.w3.org/2001/XMLSchema#" + type));
  }

  std::shared_ptr<const rdf_store::Snapshot> snapshot_ = rdf_store::Store::temporary().snapshot();
  support::MemoryBudget budget_;
  QueryTerms terms_{*snapshot_, budget_};
  QueryTerms::Scratch scratch_{terms_};
};

TEST_F(Collections, JsonComesBackAsItWasRead) {
  for (const char* json :
       {"[]", "{}", "null", R"([1,1.0,-0.0,"1",true,null])", R"({"a":[{"b":[]}],"z":"é"})",
        R"(["\"\\\n\u0001"])", "[0.1,0.30000000000000004,1e+300,5e-324,2.2250738585072014e-308]",
        "[9223372036854775807,-9223372036854775808,123456789012345678901234567890]"}) {
    EXPECT_EQ(written(read(json)), json);
  }
}

TEST_F(Collections, AMapHasItsKeysOnceAndInOrder) {
  const TermId map = read(R"({"z": 1, "a": null, "z": 3})");
  EXPECT_EQ(written(map), R"({"a":null,"z":3})");
  EXPECT_EQ(terms_.value_at(map, scratch_.add(R"("z")")), integer_id(3));
  EXPECT_EQ(terms_.value_at(map, terms_.intern(R"("a")")), kNoTerm);
  EXPECT_EQ(terms_.value_at(map, scratch_.add(R"("b")")), std::nullopt);
}

TEST_F(Collections, MalformedJsonIsNoValue) {
  for (const char* text : {"", "[1", "[1] 2", "{a: 1}", "[1,]", "NaN", "\"\xFF\""})
    EXPECT_EQ(from_json(text, terms_, scratch_), std::nullopt) << text;
}

TEST_F(Collections, WhatJsonLacksIsAString) {
  const TermId iri = terms_.intern("<urn:a>");
  PathBuffer path(budget_);
  path.start(iri, 1);
  path.set_step(0, iri, true, iri);
  const TermId list = scratch_.add_list(
      std::array{iri, terms_.triple({iri, iri, iri}), scratch_.add_path(path.view()),
                 typed("2000-01-02", "date"), typed("NaN", "double"), typed("+007", "int"),
                 typed("2", "decimal"), typed("x", "integer")});
  EXPECT_EQ(terms_.term(list).value,
            R"(["urn:a","<<( <urn:a> <urn:a> <urn:a> )>>","<urn:a> ^<urn:a> <urn:a>",)"
            R"("2000-01-02","NaN",7,2.0,"x"])");
  EXPECT_EQ(terms_.term(list).datatype, "http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON");
}

TEST_F(Collections, TheSameItemsGiveOneCanonicalIdOnEveryThread) {
  constexpr int kLists = 2000;
  std::array<std::vector<TermId>, 2> seen;
  const TermId shared = read(R"([{"k": "shared"}])");
  const auto work = [&](QueryTerms& terms, std::vector<TermId>& ids) {
    QueryTerms::Scratch scratch(terms);
    for (int i = 0; i < kLists; ++i) {
      scratch.clear();
      ids.push_back(terms.canonical(scratch.add_list(std::array{integer_id(i), shared})));
    }
  };
  {
    const std::jthread other([&, terms = terms_.sibling()] { work(*terms, seen[1]); });
    work(terms_, seen[0]);
  }
  EXPECT_EQ(seen[0], seen[1]);
  const TermId loose = read(R"([7, [{"k": "shared"}]])");
  EXPECT_EQ(terms_.canonical(loose), seen[0][7]);
  EXPECT_TRUE(terms_.same(loose, seen[0][7]));
  EXPECT_FALSE(terms_.same(loose, seen[0][8]));
}

TEST_F(Collections, AListIsNeitherAMapNorItsOwnText) {
  const TermId list = read(R"(["a", 1])");
  const TermId literal = scratch_.add(terms_.text(list));
  for (const TermId other : {read(R"({"a": 1})"), literal}) {
    EXPECT_FALSE(terms_.same(list, other));
    EXPECT_NE(terms_.canonical(list), terms_.canonical(other));
  }
}

TEST_F(Collections, ACopyTakesNoMemoryAndOutlivesTheOriginal) {
  const std::size_t before = budget_.used();
  {
    QueryTerms::Scratch other(terms_);
    TermId copy = kNoTerm;
    {
      QueryTerms::Scratch first(terms_);
      const TermId inner = first.add_list(std::vector(100'000, first.add(R"("text")")));
      const TermId list = first.add_list(std::array{inner, inner});
      const std::size_t held = budget_.used();
      copy = other.copy(list);
      EXPECT_LT(budget_.used(), held + 100);
    }
    QueryTerms reader(*snapshot_, budget_);
    EXPECT_EQ(reader.text(reader.items(reader.items(copy)[1]).back()), R"("text")");
  }
  EXPECT_EQ(budget_.used(), before);
}

TEST_F(Collections, NestUpToTheLimit) {
  const auto nested = [](std::size_t depth) {
    return std::string(depth, '[') + std::string(depth, ']');
  };
  const TermId deepest = read(nested(QueryTerms::kMaxNesting));
  EXPECT_THROW(scratch_.add_list(std::array{deepest}), support::InputError);
  EXPECT_THROW(scratch_.add_list(std::array{terms_.canonical(deepest)}), support::InputError);
  EXPECT_EQ(from_json(nested(QueryTerms::kMaxNesting + 1), terms_, scratch_), std::nullopt);
}

TEST_F(Collections, SharingCannotMakeOneLargerThanTheLimit) {
  const TermId row = scratch_.add_list(std::vector(40'000, integer_id(0)));
  EXPECT_THROW(scratch_.add_list(std::vector(40'000, row)), support::InputError);
}

}  // namespace
}  // namespace pathfinder::query
