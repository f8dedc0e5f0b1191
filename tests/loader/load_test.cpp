#include "loader/load.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>
#include <set>

#include "loader/insert.hpp"
#include "rdf_store/check.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/store.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/transaction.hpp"
#include "support/error.hpp"
#include "tests/w3c/isomorphism.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::Store;
using testing::HasSubstr;
using w3c::Rows;

std::string typed(const std::string& lexical, const std::string& type) {
  return fmt::format("\"{}\"^^<http://www.w3.org/2001/XMLSchema#{}>", lexical, type);
}

/// Quads of all kinds of term, many of them repeated near and far.
std::string random_quads(unsigned seed, int count) {
  std::mt19937 random(seed);
  const auto below = [&random](int bound) { return static_cast<int>(random() % bound); };
  const auto node = [&] {
    return below(8) == 0 ? fmt::format("_:b{}", below(900)) : fmt::format("<a:{}>", below(900));
  };
  std::string text;
  for (int i = 0; i < count; ++i) {
    const std::string objects[] = {
        node(), fmt::format("\"{}\"@{}", below(99), below(2) == 0 ? "en" : "EN"),
        typed(std::to_string(below(99) - 50), "integer"),
        // Some of these are inline, and some are not.
        typed(fmt::format("{}.{}E{}", below(19) - 9, below(10), below(30) - 15), "double"),
        typed(fmt::format("{:02}.{}", below(20), below(10)), "decimal"),
        typed(fmt::format("2021-02-{}", 20 + below(10)), "date"),
        fmt::format("\"{}\"", std::string(below(40) * below(40), 'x'))};
    text += fmt::format("{} <a:{}> {} {} .\n", node(), below(5), objects[below(7)],
                        below(3) == 0 ? fmt::format("<a:{}>", below(4)) : "");
  }
  return text;
}

LoadReport load_texts(Store& store, const std::vector<std::string>& texts,
                      const LoadOptions& options = {}) {
  std::vector<Document> documents;
  documents.reserve(texts.size());
  for (const std::string& text : texts) documents.push_back(Document::in_memory(text, "data"));
  return load(store, documents, options);
}

/// The ids too, in every permutation.
std::pair<Rows, std::vector<rdf_store::Tuple>> contents(const Store& store) {
  const auto snapshot = store.snapshot();
  std::vector<rdf_store::Tuple> tuples;
  for (const auto permutation : rdf_store::kPermutations) {
    rdf_store::QuadCursor cursor(*snapshot, permutation);
    cursor.seek({});
    for (auto some = cursor.next(); !some.empty(); some = cursor.next()) {
      tuples.insert(tuples.end(), some.begin(), some.end());
    }
  }
  return {w3c::quads_of(*snapshot), tuples};
}

Store inserted(const std::vector<std::string>& texts) {
  Store store = Store::temporary();
  support::MemoryBudget budget;
  const support::Cancellation never;
  rdf_store::Transaction transaction(store, budget, never);
  for (const std::string& text : texts) {
    insert_document(Document::in_memory(text, "data"), "", transaction);
  }
  transaction.commit();
  return store;
}

TEST(Load, GivesTheStoreThatOneInsertAtATimeGivesWhateverTheMemoryAndThreads) {
  const std::vector<std::string> texts = {random_quads(1, 3000), random_quads(2, 3000),
                                          random_quads(3, 3000)};
  const Store expected = inserted(texts);
  for (const std::size_t memory :
       {support::kGibibyte, 100 * support::kKibibyte, support::kKibibyte}) {
    for (const unsigned threads : {1, 4}) {
      Store store = Store::temporary();
      const LoadOptions options = {.memory = memory, .threads = threads};
      const LoadReport first = load_texts(store, {texts[0], texts[1]}, options);
      const LoadReport second = load_texts(store, {texts[2]}, options);
      EXPECT_EQ(first.statements + second.statements, 9000U);
      EXPECT_EQ(first.added + second.added, expected.snapshot()->counts().quads);
      EXPECT_TRUE(contents(store) == contents(expected)) << memory << " bytes, " << threads;
      EXPECT_EQ(store.snapshot()->find("<a:77>"), expected.snapshot()->find("<a:77>"));
    }
  }
}

TEST(Load, SortsCommonPredicatesOfAnyGraphWhateverTheMemory) {
  std::mt19937 random(1);
  std::string text;
  for (int i = 0; i < 2500; ++i) {
    const auto node = [&random] { return fmt::format("<a:{}>", random() % 60); };
    const std::string value = typed(std::to_string(random() % 99), "integer");
    text += fmt::format("{} <a:knows> {} .\n", node(), node());
    text += fmt::format("{} <a:knows> {} <a:g> .\n", node(), i % 2 == 0 ? node() : value);
    text += fmt::format("{} <a:rare{}> {} .\n", node(), i % 9, node());
  }
  for (int i = 0; i < 1000; ++i)
    text += fmt::format("<a:{}> <a:one> <a:1> <a:g> .\n", i * 7 % 1000);
  const auto expected = contents(inserted({text}));
  for (const std::size_t memory : {support::kGibibyte, 24 * support::kKibibyte}) {
    Store store = Store::temporary();
    load_texts(store, {text}, {.memory = memory});
    EXPECT_TRUE(contents(store) == expected) << memory;
  }
}

/// Statements whose objects are triple terms of several depths, many of them repeated.
std::string random_triple_terms(unsigned seed) {
  std::mt19937 random(seed);
  const auto node = [&] {
    return fmt::format(fmt::runtime(random() % 4 == 0 ? "_:b{}" : "<a:{}>"), random() % 6);
  };
  std::string text;
  for (int i = 0; i < 800; ++i) {
    const std::string leaves[] = {node(), "\"x\"@en--rtl", "\"x\"@EN", "\"x\"@en",
                                  typed("7", "integer")};
    std::string object = leaves[random() % 5];
    for (auto depth = i == 400 ? rdf_store::kMaxTripleNesting : random() % 4; depth > 0; --depth) {
      object = fmt::format("<<( {} <a:p> {} )>>", node(), object);
    }
    text += fmt::format("{} <a:says> {} {} .\n", node(), object, i % 3 == 0 ? "<a:g>" : "");
  }
  return text;
}

TEST(Load, GivesEachTripleTermOneIdWhateverTheMemory) {
  const std::vector<std::string> texts = {random_triple_terms(1), random_triple_terms(2),
                                          random_triple_terms(3)};
  const auto expected = inserted(texts).snapshot();
  const Rows wanted = w3c::quads_of(*expected);
  std::vector<std::vector<rdf_store::Tuple>> ids;
  for (const std::size_t memory : {support::kGibibyte, 8 * support::kKibibyte}) {
    Store store = Store::temporary();
    load_texts(store, {texts[0], texts[1]}, {.memory = memory});
    load_texts(store, {texts[2]}, {.memory = memory});
    rdf_store::check(*store.snapshot(), {});
    EXPECT_EQ(store.snapshot()->triple_term_count(), expected->triple_term_count());
    const auto [rows, tuples] = contents(store);
    EXPECT_TRUE(std::set(rows.begin(), rows.end()) == std::set(wanted.begin(), wanted.end()));
    ids.push_back(tuples);
  }
  EXPECT_TRUE(ids.front() == ids.back());
}

TEST(Load, LabelsAreLocalToADocumentUnlessShared) {
  const std::string text = "_:a <a:p> 1 .\n[] <a:p> 2 .\n";
  for (const bool shared : {false, true}) {
    Store store = Store::temporary();
    EXPECT_EQ(load_texts(store, {text, text}, {.shared_blank_nodes = shared}).added,
              shared ? 3U : 4U);
  }
}

TEST(Load, TheGraphOptionLeavesNamedGraphsAlone) {
  Store store = Store::temporary();
  load_texts(store, {"<a:s> <a:p> <a:x> .\n<a:s> <a:p> <a:y> <a:h> ."}, {.graph = "a:g"});
  EXPECT_EQ(w3c::quads_of(*store.snapshot()),
            Rows({{"<a:s>", "<a:p>", "<a:x>", "<a:g>"}, {"<a:s>", "<a:p>", "<a:y>", "<a:h>"}}));
}

TEST(Load, TheFirstErrorIsReportedAndNothingChanges) {
  Store store = Store::temporary();
  load_texts(store, {random_quads(1, 10)});
  const auto before = contents(store);
  const std::string bad = random_quads(2, 2000) + "oops\n" + random_quads(3, 5) + "worse\n";
  EXPECT_THAT(
      [&] {
        load_texts(store, {random_quads(4, 10), bad}, {.memory = 1024, .threads = 4});
      },
      testing::ThrowsMessage<support::SyntaxError>(HasSubstr("data, line 2001, column 1")));
  EXPECT_TRUE(contents(store) == before);
}

TEST(Load, SkippingErrorsKeepsTheGoodLinesAndNoPartOfTheBadOnes) {
  std::string text;
  for (int i = 0; i < 600; ++i)
    text += fmt::format("<a:s> <a:p> <a:{}> .\n", i) + "<a:s> <a:p> <a:bad>\n";
  Store store = Store::temporary();
  const LoadReport report =
      load_texts(store, {text}, {.memory = 1024, .skip_errors = true, .threads = 3});
  EXPECT_EQ(report.added, 600U);
  EXPECT_EQ(report.skipped_lines, 600U);
  ASSERT_EQ(report.errors.size(), LoadReport::kMaxErrors);
  EXPECT_THAT(report.errors.back(), HasSubstr("data, line 200, column 20"));
  EXPECT_FALSE(store.snapshot()->find("<a:bad>"));
}

TEST(Load, CancellingInAnyPhaseChangesNothing) {
  using Phase = LoadProgress::Phase;
  const std::string text = random_quads(1, 2000);
  const Document document = Document::in_memory(text, "data");
  Store store = Store::temporary();
  for (const Phase phase : {Phase::kReading, Phase::kNumbering, Phase::kSorting, Phase::kWriting}) {
    support::Cancellation cancellation;
    const auto cancel = [&](const LoadProgress& progress) {
      if (progress.phase == phase) cancellation.cancel();
    };
    EXPECT_THROW(load(store, {&document, 1}, {.threads = 3, .on_progress = cancel}, cancellation),
                 support::Cancelled);
    EXPECT_EQ(store.snapshot()->id_bound(), 1U);
  }
}

}  // namespace
}  // namespace pathfinder::loader
