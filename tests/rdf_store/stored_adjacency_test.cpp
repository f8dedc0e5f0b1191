// Arrays in files: they give the edges of each snapshot, through updates, loads and reopenings.

#include <filesystem>
#include <map>
#include <random>
#include <set>

#include "rdf_store/adjacency/catalogue.hpp"
#include "rdf_store/adjacency_writer.hpp"
#include "rdf_store/check.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/draft.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace pathfinder::rdf_store {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kNodes = 300;
constexpr TermId kFirst{1};
constexpr TermId kSecond{2};

class StoredAdjacency : public StoreFixture {
 protected:
  [[nodiscard]] std::string path() const { return folder_.path() / "db"; }

  Store open(bool stores_all = true) {
    return Store::open(path(), Store::Access::kCreate,
                       {.seeks_before_arrays = 0, .stores_all_arrays = stores_all});
  }

  void store_arrays(Store& store, bool commits = true) {
    AdjacencyWriter writer(store, support::kGibibyte, cancellation_);
    for (std::size_t i = 0; i < writer.file_count(); ++i) writer.write_file(i);
    if (commits) writer.commit();
  }

  [[nodiscard]] std::set<fs::path> files() const {
    std::set<fs::path> found;
    for (const fs::path& file : fs::directory_iterator(path())) {
      if (file.extension() == ".adj") found.insert(file);
    }
    return found;
  }

  static Catalogue catalogue_of(const Store& store) {
    return Catalogue(store.snapshot()->state().view);
  }

  /// Returns how many readers were on a file that has changed nodes.
  int expect_edges(const Snapshot& snapshot, const std::set<Quad>& quads) {
    int patched = 0;
    for (const TermId predicate : {kFirst, kSecond}) {
      for (const Direction direction : {Direction::kForward, Direction::kBackward}) {
        const bool is_forward = direction == Direction::kForward;
        std::map<TermId, std::vector<TermId>> expected;
        for (const Quad& quad : quads) {
          if (quad.predicate != predicate || quad.graph != kDefaultGraph) continue;
          expected[is_forward ? quad.subject : quad.object].push_back(is_forward ? quad.object
                                                                                 : quad.subject);
        }
        const EdgeSet set{.predicate = predicate, .direction = direction};
        AdjacencyReader reader(snapshot, set, budget_, cancellation_);
        reader.expect(kNodes);
        for (std::size_t id = 1; id <= kNodes; ++id)
          EXPECT_THAT(reader.neighbours(TermId{id}),
                      testing::ElementsAreArray(expected[TermId{id}]));
        const std::optional<PlainRows> rows = reader.plain_rows();
        patched +=
            Catalogue(snapshot.state().view).find(set) && rows && !rows->changed.empty() ? 1 : 0;
      }
    }
    return patched;
  }

  support::TemporaryFolder folder_;
};

TEST_F(StoredAdjacency, GivesEachSnapshotItsEdgesThroughUpdatesLoadsAndReopenings) {
  std::mt19937 random(16);
  const auto some_quads = [&random](std::size_t count) {
    std::vector<Quad> quads;
    while (quads.size() < count) {
      quads.push_back({TermId{1 + random() % kNodes}, TermId{1 + random() % 2},
                       TermId{1 + random() % kNodes}, TermId{random() % 8 == 0 ? 3U : 0U}});
    }
    return quads;
  };

  std::set<Quad> model;
  int patched = 0;
  int given_up = 0;
  for (int round = 0; round < 40; ++round) {
    Store store = open();
    const auto before = store.snapshot();
    const std::set<Quad> model_before = model;
    const std::size_t listed = catalogue_of(store).entries().size();

    const std::vector<Quad> added = some_quads(round == 0 ? 2000 : 1 + random() % 40);
    if (round % 3 == 0) {
      load(store, kNodes, added);
      model.insert(added.begin(), added.end());
    } else {
      write(store, [&](Transaction& transaction) {
        for (const Quad& quad : added) {
          const auto gone =
              std::next(model.begin(), static_cast<std::ptrdiff_t>(random() % model.size()));
          transaction.erase(*gone);
          model.erase(gone);
          transaction.insert(quad);
          model.insert(quad);
        }
        expect_edges(*transaction.view(), model);
      });
    }
    given_up += catalogue_of(store).entries().size() < listed ? 1 : 0;
    if (round % 6 == 0) store_arrays(store);

    patched += expect_edges(*store.snapshot(), model);
    expect_edges(*before, model_before);
    check(*store.snapshot(), cancellation_);
    ASSERT_EQ(files().size(), catalogue_of(store).entries().size());
  }
  EXPECT_GT(patched, 20);
  EXPECT_GT(given_up, 2);
}

TEST_F(StoredAdjacency, AWriterThatDoesNotCommitLeavesNothing) {
  Store store = open();
  load(store, kNodes, chain(kNodes));
  store_arrays(store, /*commits=*/false);
  EXPECT_THAT(files(), testing::IsEmpty());
  store_arrays(store);
  EXPECT_EQ(files().size(), 2);
}

TEST_F(StoredAdjacency, ReadersTakeTheFileAndCheckHoldsItAgainstTheQuads) {
  Store store = open();
  load(store, kNodes, chain(kNodes));
  store_arrays(store);
  {
    // Lists the backward file as the forward one, which no checksum can show.
    WriteTurn turn(store, cancellation_);
    Catalogue catalogue = catalogue_of(store);
    StoredArrays wrong = catalogue.entries().back();
    wrong.direction = Direction::kForward;
    catalogue.put(wrong);
    Draft draft(turn.base()->state().view, turn.base()->state().summary, budget_, cancellation_);
    draft.set_catalogue(catalogue);
    turn.resources().database.write(draft.finish());
    turn.publish(draft.summary(), std::nullopt);
  }
  const auto snapshot = store.snapshot();
  AdjacencyReader reader(*snapshot, {.predicate = kFirst}, budget_, cancellation_);
  reader.expect(kNodes);
  EXPECT_THAT(reader.neighbours(TermId{7}), testing::ElementsAre(TermId{6}));
  EXPECT_THAT([&] { check(*snapshot, cancellation_); },
              testing::ThrowsMessage<support::StorageError>(
                  testing::HasSubstr("disagrees with the quads")));
}

TEST_F(StoredAdjacency, HierarchiesComeFirstAndTheFilesStayWithinTheirShare) {
  constexpr std::size_t kEdges = 260'000;
  std::mt19937 random(16);
  std::vector<Quad> quads;
  for (std::size_t node = 1000; node < kEdges; ++node) {
    quads.push_back({TermId{node}, kSecond, TermId{1000 + random() % (node - 999)}});
    for (const std::size_t predicate : {1, 1, 3, 3})
      quads.push_back({TermId{node}, TermId{predicate}, TermId{10 + random() % 900}});
  }
  Store store = open(/*stores_all=*/false);
  load(store, kEdges, quads);
  const std::uint64_t without = store.bytes_on_disk();
  store_arrays(store);

  const Catalogue catalogue = catalogue_of(store);
  EXPECT_TRUE(catalogue.find({.predicate = kSecond}));
  EXPECT_TRUE(catalogue.find({.predicate = kSecond, .direction = Direction::kBackward}));
  EXPECT_FALSE(catalogue.find({.predicate = TermId{3}}));
  EXPECT_LE(store.bytes_on_disk(), without + without * 2 / 5);
}

}  // namespace
}  // namespace pathfinder::rdf_store
