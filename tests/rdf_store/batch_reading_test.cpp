// Counting quads, and following edges a batch at a time. model_test.cpp has these under updates.

#include <random>

#include "support/error.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace pathfinder::rdf_store {
namespace {

using testing::ElementsAre;

constexpr std::size_t kNodes = 8000;
constexpr TermId kPredicate{1};

using Counting = StoreFixture;

TEST(KnownPrefix, EndsAtTheFirstUnknownId) {
  const Tuple ids = {TermId{5}, TermId{6}, kNoTerm, TermId{7}};
  EXPECT_THAT(known_prefix(ids), ElementsAre(TermId{5}, TermId{6}));
}

TEST_F(Counting, IsExactWhereverARangeEndsInABlock) {
  Store store = Store::temporary();
  load(store, kNodes, chain(kNodes));
  const auto snapshot = store.snapshot();
  QuadCursor cursor(*snapshot, Permutation::kPos, GraphSet::default_graph(), Graphs::kMerged);
  for (std::size_t last = 500; last < 500 + 2 * kBlockTuples; ++last) {
    cursor.seek({kPredicate}, IdRange{TermId{101}, TermId{last}});
    ASSERT_EQ(cursor.count(), last - 100);
    // Into the block that was counted last, whether or not it was decoded.
    cursor.seek({kPredicate, TermId{last}});
    ASSERT_THAT(tuples_of(cursor), ElementsAre(Tuple{kPredicate, TermId{last}, TermId{last - 1}}));
  }
  cursor.seek({});
  EXPECT_EQ(cursor.count(), kNodes - 1);
  EXPECT_EQ(cursor.count(), 0);
}

TEST_F(Counting, HeedsCancellation) {
  Store store = Store::temporary();
  load(store, kNodes, chain(kNodes));
  const auto snapshot = store.snapshot();
  QuadCursor cursor(*snapshot, Permutation::kPos, GraphSet::everything(), Graphs::kApart,
                    &cancellation_);
  cursor.seek({});
  cancellation_.cancel();
  EXPECT_THROW(std::ignore = cursor.count(), support::Cancelled);
}

TEST_F(Counting, StatisticsAreExactForGraphsThatHoldEveryQuad) {
  Store store = Store::temporary();
  load(store, 10, chain(10));
  EXPECT_TRUE(store.snapshot()->is_all_in(GraphSet::default_graph(), true));
  EXPECT_TRUE(store.snapshot()->is_all_in(GraphSet::everything(), true));
  EXPECT_FALSE(store.snapshot()->is_all_in(GraphSet::all_named(), false));

  write(store, [](Transaction& t) { t.insert({TermId{1}, kPredicate, TermId{2}, TermId{9}}); });
  EXPECT_TRUE(store.snapshot()->is_all_in(GraphSet::everything(), false));
  EXPECT_FALSE(store.snapshot()->is_all_in(GraphSet::everything(), true));
  EXPECT_FALSE(store.snapshot()->is_all_in(GraphSet::default_graph(), false));

  write(store, [](Transaction& t) { t.clear_graph(kDefaultGraph); });
  EXPECT_TRUE(store.snapshot()->is_all_in(GraphSet::all_named(), false));
}

class Following : public StoreFixture {
 protected:
  /// One id in `stride` has a few edges, and the first of them has many.
  std::vector<Quad> random_edges(std::size_t stride, bool to_inline_values) {
    std::vector<Quad> quads;
    for (std::size_t n = stride; n < kNodes; n += stride) {
      for (std::size_t edge = n == stride ? 500 : random_() % 7; edge > 0; --edge) {
        const std::size_t to = 1 + edge * 10 + random_() % 10;
        const TermId target = to_inline_values ? integer_id(static_cast<int>(to)) : TermId{to};
        quads.push_back({TermId{n}, kPredicate, target});
      }
    }
    return quads;
  }

  /// Both ends of some edges, twice in a row at times, among ids that have none.
  std::vector<TermId> random_nodes(const std::vector<Quad>& quads) {
    std::vector<TermId> nodes = {kNoTerm, quads.front().subject, quads.back().subject,
                                 make_id(TermTag::kFirstOfQuery, 1), TermId{kNodes + 99}};
    while (nodes.size() < 400) {
      const Quad& quad = quads[random_() % quads.size()];
      const std::array choices = {quad.subject, quad.object, nodes.back(),
                                  TermId{random_() % kNodes}};
      nodes.push_back(choices[random_() % choices.size()]);
    }
    return nodes;
  }

  std::mt19937 random_{1};
};

TEST_F(Following, GivesTheSameEdgesOnSeeksAndOnEachLayoutOfTheArrays) {
  // Rows are found by the id, in a bitmap, and in a hash table.
  for (const std::size_t stride : {1, 80, 800}) {
    for (const bool to_inline_values : {false, true}) {
      const std::vector<Quad> quads = random_edges(stride, to_inline_values);
      Store with_arrays = Store::temporary({.seeks_before_arrays = 0});
      Store without = Store::temporary({.adjacency_cache = 0});
      load(with_arrays, kNodes, quads);
      load(without, kNodes, quads);
      const std::array snapshots = {with_arrays.snapshot(), without.snapshot()};
      for (const Direction direction : {Direction::kForward, Direction::kBackward}) {
        const EdgeSet set{.predicate = kPredicate, .direction = direction};
        AdjacencyReader on_arrays(*snapshots[0], set, budget_, cancellation_);
        AdjacencyReader on_seeks(*snapshots[1], set, budget_, cancellation_);
        for (const std::size_t room : {1, 5, 1024}) {
          const std::vector<TermId> nodes = random_nodes(quads);
          expect_batch_agrees(on_arrays, on_seeks, nodes, room);
          expect_batch_agrees(on_seeks, on_arrays, nodes, room);
        }
        ASSERT_TRUE(on_arrays.on_arrays() && !on_seeks.on_arrays());
      }
    }
  }
}

TEST_F(Following, GivesAHubInPiecesThatMakeItsRow) {
  Store store = Store::temporary({.adjacency_cache = 0});
  std::vector<Quad> quads = chain(kNodes);
  for (std::size_t n = 1; n <= kNodes; ++n)
    quads.push_back({TermId{7}, TermId{2 + n % 3}, TermId{n}});
  load(store, kNodes, quads);
  const auto snapshot = store.snapshot();
  AdjacencyReader reader(*snapshot, {}, budget_, cancellation_);

  std::vector<TermId> nodes;
  std::vector<TermId> predicates;
  for (Edges piece = reader.first_piece(TermId{7});; piece = reader.next_piece()) {
    EXPECT_LT(piece.nodes.size(), kNodes / 2);
    nodes.insert(nodes.end(), piece.nodes.begin(), piece.nodes.end());
    predicates.insert(predicates.end(), piece.predicates.begin(), piece.predicates.end());
    if (!piece.has_more) break;
  }
  const Edges whole = reader.edges(TermId{7});
  EXPECT_EQ(nodes.size(), kNodes + 1);
  EXPECT_TRUE(std::ranges::equal(nodes, whole.nodes) &&
              std::ranges::equal(predicates, whole.predicates));
}

TEST_F(Following, SeeksOnceForANodeThatIsResumedAndRepeated) {
  Store store = Store::temporary({.seeks_before_arrays = 10});
  load(store, kNodes, random_edges(800, false));
  const auto snapshot = store.snapshot();
  AdjacencyReader reader(*snapshot, {.predicate = kPredicate}, budget_, cancellation_);
  const std::vector hub(20, TermId{800});
  AdjacencyReader reference(*snapshot, {.predicate = kAnyPredicate}, budget_, cancellation_);
  expect_batch_agrees(reader, reference, hub, 7);
  EXPECT_FALSE(reader.on_arrays());  // as it would be after ten seeks
}

TEST_F(Following, HeedsCancellationBetweenSeeksThatFindNothing) {
  Store store = Store::temporary({.adjacency_cache = 0});
  const auto snapshot = store.snapshot();
  AdjacencyReader reader(*snapshot, {}, budget_, cancellation_);
  cancellation_.cancel();
  const std::array nodes = {TermId{1}};
  AdjacencyReader::Position at;
  std::array<std::uint32_t, 1> rows{};
  std::array<TermId, 1> targets{};
  std::array<std::uint64_t, 1> degrees{};
  EXPECT_THROW(std::ignore = reader.follow(nodes, at, rows, targets), support::Cancelled);
  EXPECT_THROW(reader.degrees(nodes, degrees), support::Cancelled);
}

}  // namespace
}  // namespace pathfinder::rdf_store
