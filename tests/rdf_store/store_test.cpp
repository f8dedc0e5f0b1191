// Terms, transactions, blocks and the adjacency cache. The folder has files_test.cpp.

#include <filesystem>
#include <random>
#include <set>

#include "rdf_store/adjacency_reader.hpp"
#include "rdf_store/check.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/tuple_writer.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/term_reader.hpp"
#include "support/error.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace pathfinder::rdf_store {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class StoreTest : public StoreFixture {
 protected:
  Store store_ = Store::temporary();
};

using Dictionary = StoreTest;

TEST_F(Dictionary, GivesBackTermsOfEverySizeAsWritten) {
  std::vector<std::string> texts = {
      "<>",
      "\"\"",
      std::string("\"\0\"", 3),
      "\"a\"@en",
      to_text(Term::literal("01", "http://www.w3.org/2001/XMLSchema#integer")),
      to_text(Term::literal("1", "http://www.w3.org/2001/XMLSchema#integer"))};
  for (const std::size_t size : {1000, 1001, 65535, 65536, 65537, 3 * 65536}) {
    texts.push_back('"' + std::string(size - 2, 'x') + '"');
  }
  for (std::size_t i = 0; i < 200; ++i) texts.push_back(iri(i));
  std::vector<TermId> ids;
  for (const std::string& text : texts) {
    write(store_, [&](Transaction& t) { ids.push_back(t.intern(text)); });
    EXPECT_EQ(TermReader(*store_.snapshot()).text(ids.back()), text);
  }
  const auto snapshot = store_.snapshot();
  TermReader reader(*snapshot);
  std::vector<std::string_view> found(ids.size());
  reader.texts(ids, found);
  EXPECT_TRUE(std::equal(found.begin(), found.end(), texts.begin()));
  for (std::size_t i = 0; i < ids.size(); ++i) EXPECT_EQ(reader.find(texts[i]), ids[i]);
  EXPECT_EQ(ids[5], integer_id(1));
  EXPECT_EQ(reader.find("<urn:absent>"), std::nullopt);
  check(*snapshot, cancellation_);
}

TEST_F(Dictionary, KeepsTheFirstSpellingOfALanguageTag) {
  TermId id{};
  write(store_, [&](Transaction& t) {
    id = t.intern("\"a\"@en-GB");
    EXPECT_EQ(t.intern("\"a\"@EN-gb"), id);
    EXPECT_NE(t.intern("\"A\"@en-GB"), id);
    EXPECT_NE(t.intern("\"a\"^^<urn:x@a>"), t.intern("\"a\"^^<urn:x@A>"));
  });
  write(store_, [&](Transaction& t) { EXPECT_EQ(t.intern("\"a\"@en-gb"), id); });
  EXPECT_EQ(TermReader(*store_.snapshot()).text(id), "\"a\"@en-GB");
}

TEST_F(Dictionary, LabelsABlankNodeByItsIdAndNeverFindsIt) {
  write(store_, [](Transaction& t) { EXPECT_NE(t.new_blank_node(), t.new_blank_node()); });
  EXPECT_EQ(TermReader(*store_.snapshot()).text(TermId{2}), "_:b2");
  EXPECT_EQ(store_.snapshot()->find("_:b2"), std::nullopt);
}

TEST_F(Dictionary, TellsApartTermsThatShareAnIndexKey) {
  const std::string a = iri(5100550);
  const std::string b = iri(7499402);
  ASSERT_EQ(index_key(term_hash(a)), index_key(term_hash(b)));
  write(store_, [&](Transaction& t) { t.intern(a); });
  EXPECT_EQ(store_.snapshot()->find(b), std::nullopt);
  write(store_, [&](Transaction& t) { t.intern(b); });
  EXPECT_EQ(store_.snapshot()->find(a), TermId{1});
  EXPECT_EQ(store_.snapshot()->find(b), TermId{2});
  check(*store_.snapshot(), cancellation_);
}

TEST_F(Dictionary, ForgetsTheTermsOfAnAbandonedTransaction) {
  {
    Transaction abandoned(store_, budget_, cancellation_);
    const TermId id = abandoned.intern("<urn:lost>");
    EXPECT_EQ(TermReader(*abandoned.view()).text(id), "<urn:lost>");
  }
  write(store_, [](Transaction& t) { t.intern("<urn:kept>"); });
  EXPECT_EQ(TermReader(*store_.snapshot()).text(TermId{1}), "<urn:kept>");
}

TEST_F(Dictionary, ReadsMoreThanItsCacheHolds) {
  for (const std::size_t cache : {0, 100'000, 400'000}) {
    Store store = Store::temporary({.text_cache = cache});
    load(store, 30'000, {});
    const auto snapshot = store.snapshot();
    TermReader idle(*snapshot);
    const std::string_view held = idle.text(TermId{7});
    TermReader reader(*snapshot);
    for (std::size_t first = 1; first < 4; ++first) {
      std::vector<TermId> ids;
      for (std::size_t id = first; id < 30'000; id += 37) ids.push_back(TermId{id});
      std::vector<std::string_view> texts(ids.size());
      reader.texts(ids, texts);
      for (std::size_t i = 0; i < ids.size(); ++i) ASSERT_EQ(texts[i], iri(bits_of(ids[i])));
    }
    EXPECT_EQ(held, iri(7));
  }
}

using Transactions = StoreTest;

TEST_F(Transactions, TheLastRequestForAQuadWins) {
  load(store_, 3, chain(3));
  const Quad stored = chain(3)[0];
  const Quad fresh{TermId{3}, TermId{1}, TermId{1}};
  write(store_, [&](Transaction& t) {
    t.erase(stored);
    t.insert(stored);
    t.insert(fresh);
    t.erase(fresh);
  });
  EXPECT_TRUE(store_.snapshot()->contains(stored));
  EXPECT_FALSE(store_.snapshot()->contains(fresh));
  EXPECT_EQ(store_.snapshot()->version(), 1) << "nothing changed";
}

TEST_F(Transactions, AViewCanFeedTheChangesThatFollowIt) {
  load(store_, 1000, {});
  write(store_, [&](Transaction& t) {
    for (const Quad& quad : chain(1000)) t.insert(quad);
    const auto view = t.view();
    QuadCursor cursor(*view, Permutation::kSpo);
    cursor.seek({});
    for_each_tuple(cursor, [&](const Tuple& spo) {
      t.insert({spo[2], t.intern("<urn:back>"), spo[0]});
    });
    EXPECT_EQ(store_.snapshot()->counts().quads, 0);
  });
  EXPECT_EQ(store_.snapshot()->counts(), (Counts{1998, 1000, 1000}));
  EXPECT_EQ(store_.snapshot()->counts(TermId{1}), (Counts{999, 999, 999}));
}

TEST_F(Transactions, OneThatOutgrowsItsBudgetChangesNothing) {
  load(store_, 5000, {});
  support::MemoryBudget small(200'000);
  const auto insert_all = [&] {
    Transaction transaction(store_, small, cancellation_);
    for (const Quad& quad : chain(5000)) transaction.insert(quad);
    transaction.commit();
  };
  EXPECT_THROW(insert_all(), support::LimitError);
  EXPECT_EQ(small.used(), 0);
  EXPECT_EQ(store_.snapshot()->counts().quads, 0);
}

TEST_F(Transactions, ASecondWriterWaitsUntilItsTimeIsUp) {
  const Transaction first(store_, budget_, cancellation_);
  const support::Cancellation brief(support::Cancellation::Seconds(0.02));
  EXPECT_THROW(Transaction(store_, budget_, brief), support::LimitError);
  EXPECT_THROW(BulkLoad(store_, brief), support::LimitError);
}

TEST_F(Transactions, RefuseIdsThatAreNotTheStores) {
  load(store_, 2, {});
  Transaction transaction(store_, budget_, cancellation_);
  for (const TermId id : {kNoTerm, TermId{3}, make_id(TermTag::kFirstOfQuery, 1)}) {
    EXPECT_THROW(transaction.insert({TermId{1}, TermId{1}, id}), std::invalid_argument);
  }
}

// The estimate goes by bytes, and this run packs twice as tightly as the rest.
TEST_F(StoreTest, EstimatesALongRunWithinAFactorOfThree) {
  std::vector<Quad> quads = chain(40'000);
  for (std::size_t n = 1; n <= 20'000; ++n) quads.push_back({TermId{7}, TermId{2}, TermId{n}});
  load(store_, 40'000, quads);
  EXPECT_THAT(store_.snapshot()->estimate(Permutation::kSpo, std::array{TermId{7}, TermId{2}}),
              testing::AllOf(testing::Gt(20'000 / 3), testing::Lt(20'000 * 3)));
}

TEST_F(StoreTest, ALoadRefusesStreamsThatAreUnsortedOrDisagree) {
  load(store_, 3, {});
  const std::vector<Tuple> tuples = in_order(chain(3), Permutation::kSpo);
  BulkLoad bulk(store_, cancellation_);
  bulk.add_quads(Permutation::kSpo, tuples);
  EXPECT_THROW(bulk.add_quads(Permutation::kSpo, tuples), std::logic_error);
  EXPECT_THROW(bulk.commit(), std::logic_error);
}

TEST_F(StoreTest, CheckFindsTablesThatDisagree) {
  const TermId one{1};
  const std::vector<std::tuple<Table, Tuple, const char*>> strays = {
      {Table::kSpo, {one, one, TermId{999}}, "the id 999 has no term"},
      {Table::kSpo, {one, one, one}, "SPO and OPS"},
      {Table::kPos, {one, one, one}, "SPO and POS"},
      {Table::kOsp, {one, one, one}, "SPO and OSP"},
      {Table::kGspo, {one, one, one, one}, "not listed"},
      {Table::kPredicates, {TermId{2}, one, one, one}, "statistics"},
      {Table::kTripleParts, {kFirstTripleTerm, one, one, one}, "their index and their count"},
      {Table::kTripleParts, {kFirstTripleTerm, one, one, TermId{999}}, "the id 999 has no term"},
      {Table::kTripleParts, {one, one, one, one}, "gap"},
      {Table::kTripleTerms, {one, one, one, kFirstTripleTerm}, "their index and their count"},
      {Table::kTermIndex, {one, one}, "index"}};
  for (const auto& [table, tuple, message] : strays) {
    Store store = Store::temporary();
    load(store, 300, chain(300));
    WriteTurn turn(store, cancellation_);
    Batch batch;
    TupleWriter writer(turn.base()->state().view, table, kFormatVersion, batch);
    writer.insert(tuple);
    writer.finish();
    turn.resources().database.write(batch);
    turn.publish(turn.base()->state().summary, {});
    EXPECT_THAT([&] { check(*store.snapshot(), cancellation_); },
                ThrowsMessage<support::StorageError>(HasSubstr(message)));
  }
}

/// The block of the tuples, which must decode to them again.
std::string encoded_and_checked(const std::set<Tuple>& distinct, int format = kFormatVersion) {
  const std::vector tuples(distinct.begin(), distinct.end());
  std::string bytes;
  encode_tuples(tuples, format, bytes);
  TupleBuffer buffer;
  const std::size_t size = decode_tuples(bytes, buffer);
  EXPECT_EQ(std::vector(buffer.begin(), buffer.begin() + size), tuples);
  EXPECT_EQ(count_tuples(bytes), size);
  return bytes;
}

TEST(TupleBlock, RoundTripsNumbersOfEveryWidthAndRefusesEveryCut) {
  std::mt19937_64 random(1);
  for (int width = 1; width <= 62; ++width) {
    std::set<Tuple> distinct;
    for (std::size_t tries = 1 + random() % kSplitTuples; tries > 0; --tries) {
      Tuple tuple;
      for (TermId& id : tuple) id = TermId{random() % 2 * (random() >> (64 - width))};
      distinct.insert(tuple);
    }
    const std::string bytes = encoded_and_checked(distinct);
    TupleBuffer buffer;
    EXPECT_THROW(decode_tuples(bytes.substr(0, random() % bytes.size()), buffer),
                 support::StorageError);
    EXPECT_THROW(decode_tuples(bytes + '\1', buffer), support::StorageError);
  }
}

TEST(TupleBlock, PacksAColumnOfManyClassesOnlyInFormat2) {
  std::mt19937_64 random(1);
  for (const std::size_t column : {2, 3}) {
    for (const std::uint64_t classes : {2, 3, 5, 17, 32}) {
      std::set<Tuple> distinct;
      for (std::uint64_t i = 0; i < kSplitTuples; ++i) {
        Tuple tuple = {TermId{i / 7}, TermId{i % 7 / 2}};
        tuple[column] =
            TermId{(31 - i % classes) << 57 | (i == 99 ? random() >> 7 : random() % 99)};
        distinct.insert(tuple);
      }
      const std::string plain = encoded_and_checked(distinct, 1);
      const std::string mixed = encoded_and_checked(distinct, 2);
      EXPECT_LT(plain[2], 16) << "the release takes no more than a mask after the count";
      EXPECT_LT(mixed.size(), plain.size() * 3 / 4);
      TupleBuffer buffer;
      for (std::size_t cut = 0; cut < mixed.size(); cut += 1 + cut / 4) {
        EXPECT_THROW(decode_tuples(mixed.substr(0, cut), buffer), support::StorageError);
      }
    }
  }
}

TEST(TupleBlock, RoundTripsWhicheverColumnsVary) {
  std::mt19937 random(1);
  for (unsigned mask = 0; mask < 16; ++mask) {
    std::set<Tuple> distinct;
    for (std::size_t tries = 0; tries < kBlockTuples; ++tries) {
      Tuple tuple;
      for (std::size_t c = 0; c < 4; ++c)
        tuple[c] = TermId{9 + (mask >> c & 1) * (random() % 5 * 20)};
      distinct.insert(tuple);
    }
    encoded_and_checked(distinct);
  }
}

TEST(TupleBlock, RefusesARiseInAColumnThatDoesNotVary) {
  // Two tuples of which the first column varies, and a step in the second column.
  const std::string bytes = {2, 1, 9, 9, 9, 9, 1 << 2 | 1};
  TupleBuffer buffer;
  EXPECT_THROW(decode_tuples(bytes, buffer), support::StorageError);
}

class Adjacency : public StoreFixture {
 protected:
  static constexpr std::size_t kNodes = 8000;

  void fill(const StoreOptions& options) {
    store_ = Store::temporary(options);
    std::vector<Quad> quads = chain(kNodes);
    for (const Quad& quad : chain(kNodes, TermId{2})) quads.push_back(quad);
    for (const Quad& quad : chain(100, TermId{3})) quads.push_back(quad);
    load(*store_, kNodes, quads);
    snapshot_ = store_->snapshot();
  }

  AdjacencyReader reader(std::uint64_t predicate, const Snapshot* snapshot = nullptr) {
    return {snapshot != nullptr ? *snapshot : *snapshot_,
            {.predicate = TermId{predicate}},
            budget_,
            cancellation_};
  }

  /// Follows the chain, and returns whether that ended on arrays.
  static bool walk(AdjacencyReader&& reader, std::size_t steps) {
    for (std::size_t n = 1; n <= steps; ++n) {
      EXPECT_THAT(reader.neighbours(TermId{n}), ElementsAre(TermId{n + 1}));
    }
    return reader.on_arrays();
  }

  std::optional<Store> store_;
  std::shared_ptr<const Snapshot> snapshot_;
};

TEST_F(Adjacency, ASmallSearchBuildsNothingButManyDo) {
  fill({});
  EXPECT_FALSE(walk(reader(1), 10));
  EXPECT_EQ(store_->adjacency_bytes(), 0);
  for (int query = 0; query < 30; ++query) walk(reader(1), 10);
  const support::Cancellation patience(std::chrono::seconds(60));
  while (!reader(1).on_arrays()) ASSERT_FALSE(patience.stopped());
}

TEST_F(Adjacency, ABuildOutlivesTheQueriesThatEarnedIt) {
  fill({});
  const support::Cancellation patience(std::chrono::seconds(60));
  while (!reader(1).on_arrays()) {
    patience.check();
    // Out of time from the start. A node with no edges is read without a look at the clock.
    support::Cancellation spent;
    spent.cancel();
    AdjacencyReader edges(*snapshot_, {.predicate = TermId{1}}, budget_, spent);
    ASSERT_THAT(edges.neighbours(TermId{kNodes + 5}), ElementsAre());
  }
  EXPECT_TRUE(walk(reader(1), 100));
}

TEST_F(Adjacency, AStoreClosesInTheMiddleOfABuild) {
  fill({});
  const std::string folder = store_->folder();
  support::Cancellation spent;
  spent.cancel();
  EXPECT_THROW(AdjacencyReader(*snapshot_, {.predicate = TermId{1}}, budget_, spent).expect(kNodes),
               support::Cancelled);
  snapshot_.reset();
  store_.reset();
  EXPECT_FALSE(std::filesystem::exists(folder));
}

TEST_F(Adjacency, MovesToArraysAfterTheGivenNumberOfSeeks) {
  fill({.seeks_before_arrays = 5});
  EXPECT_FALSE(walk(reader(1), 5));
  EXPECT_TRUE(walk(reader(2), 6));
}

TEST_F(Adjacency, AnAnnouncedFrontierBuildsAtOnce) {
  fill({});
  AdjacencyReader edges = reader(1);
  edges.expect(10);
  EXPECT_FALSE(edges.plain_rows());
  edges.expect(kNodes);
  EXPECT_TRUE(edges.plain_rows());
}

TEST_F(Adjacency, ASparsePredicateCostsItsOwnSize) {
  fill({.seeks_before_arrays = 0});
  EXPECT_TRUE(walk(reader(3), 99));
  EXPECT_LT(store_->adjacency_bytes(), 100 * 64);
}

TEST_F(Adjacency, EachLayoutHasTheSameRows) {
  // Of the ids, every one has a row, or one in 80, or one in 800.
  for (const std::size_t rows : {kNodes - 1, kNodes / 80, kNodes / 800}) {
    const std::size_t stride = kNodes / rows;
    std::vector<Quad> quads;
    for (std::size_t n = stride; n < kNodes; n += stride) {
      quads.push_back({TermId{n}, TermId{1}, TermId{n + 1}});
    }
    store_ = Store::temporary({.seeks_before_arrays = 0});
    load(*store_, kNodes, quads);
    const auto snapshot = store_->snapshot();
    AdjacencyReader edges = reader(1, snapshot.get());
    edges.expect(0);
    const std::optional<PlainRows> plain = edges.plain_rows();
    EXPECT_EQ(plain.has_value(), stride < 800);
    for (std::size_t n = 1; n < kNodes + 100; ++n) {
      const bool has_row = n % stride == 0 && n < kNodes;
      ASSERT_EQ(edges.neighbours(TermId{n}).size(), has_row ? 1 : 0) << n;
      if (!plain || n + stride >= kNodes) continue;
      ASSERT_EQ(plain->numbers.first_from(n), (n + stride - 1) / stride * stride);
      ASSERT_EQ(plain->of(n).empty() ? 0 : plain->of(n).front(), has_row ? n + 1 : 0);
    }
  }
}

TEST_F(Adjacency, ASmallUpdateKeepsTheArraysAndEachSnapshotItsEdges) {
  fill({});
  reader(1).expect(kNodes);
  write(*store_, [](Transaction& t) { t.insert({TermId{5}, TermId{1}, TermId{2}}); });
  const auto newer = store_->snapshot();
  AdjacencyReader after = reader(1, newer.get());
  EXPECT_EQ(after.plain_rows().value().nodes.data(), reader(1).plain_rows().value().nodes.data());
  EXPECT_THAT(after.neighbours(TermId{5}), ElementsAre(TermId{2}, TermId{6}));
  EXPECT_TRUE(walk(reader(1), 10));
}

TEST_F(Adjacency, EvictsIdleArraysAndSeeksWhileAllAreInUse) {
  fill({.adjacency_cache = 80'000, .seeks_before_arrays = 0});
  {
    AdjacencyReader held = reader(1);
    held.expect(0);
    EXPECT_TRUE(held.on_arrays());
    EXPECT_FALSE(walk(reader(2), 600));
  }
  EXPECT_TRUE(walk(reader(2), 1));
  EXPECT_FALSE(reader(1).on_arrays());
}

TEST_F(Adjacency, ABuildOutlivesAReaderThatStopsWaitingForIt) {
  fill({});
  support::Cancellation stopped;
  stopped.cancel();
  EXPECT_THROW(
      AdjacencyReader(*snapshot_, {.predicate = TermId{1}}, budget_, stopped).expect(kNodes),
      support::Cancelled);
  const support::Cancellation patience(std::chrono::seconds(60));
  while (!reader(1).on_arrays()) ASSERT_FALSE(patience.stopped());
  EXPECT_TRUE(walk(reader(1), 1000));
}

}  // namespace
}  // namespace pathfinder::rdf_store
