// The store's folder: opening, sharing, copying and damaging it.

#include <atomic>
#include <filesystem>
#include <thread>

#include "rdf_store/backup.hpp"
#include "rdf_store/check.hpp"
#include "rdf_store/engine/checkpoint.hpp"
#include "rdf_store/engine/database.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/engine/manifest.hpp"
#include "rdf_store/inline_value.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace pathfinder::rdf_store {
namespace {

namespace fs = std::filesystem;
using Access = Store::Access;
using testing::ElementsAre;

auto fails_with(const char* words) {
  return testing::ThrowsMessage<support::StorageError>(testing::HasSubstr(words));
}

class Files : public StoreFixture {
 protected:
  [[nodiscard]] auto opening(Access access) const {
    return [this, access] { Store::open(db_, access); };
  }

  void add_loop(Store& store, std::size_t number) {
    write(store, [&](Transaction& t) {
      const TermId node = t.intern("\"" + std::to_string(number) + std::string(900, ' ') + "\"");
      t.insert({node, node, node});
    });
  }

  support::TemporaryFolder folder_;
  std::string db_ = folder_.path() / "db";
  std::string copy_ = folder_.path() / "copy";
};

TEST_F(Files, OnlyCreatingMakesAFolder) {
  EXPECT_THAT(opening(Access::kRead), fails_with("no store at"));
  EXPECT_THAT(opening(Access::kWrite), fails_with("no store at"));
  EXPECT_FALSE(fs::exists(db_));
  Store::open(db_, Access::kCreate);
  EXPECT_EQ(Store::open(db_, Access::kRead).snapshot()->counts().quads, 0);
}

TEST_F(Files, AFolderThatIsNoStoreIsLeftAlone) {
  fs::create_directories(db_ + "/scratch");
  write_file(db_ + "/FORMAT", "A4, landscape");
  for (const Access access : {Access::kRead, Access::kWrite, Access::kCreate}) {
    EXPECT_THAT(opening(access), fails_with("is not a pathfinder store"));
  }
  EXPECT_THAT(list_folder(db_), testing::UnorderedElementsAre("FORMAT", "scratch"));
}

TEST_F(Files, AStoreOfFormatOneRefusesTheInlineIdsOfFormatTwo) {
  fs::copy("tests/rdf_store/formats/1", db_);
  Store store = Store::open(db_, Access::kWrite);
  const std::string date = "\"2020-02-29\"^^<http://www.w3.org/2001/XMLSchema#date>";
  Transaction transaction(store, budget_, cancellation_);
  EXPECT_EQ(tag_of(transaction.intern(date)), TermTag::kDictionary);
  const Quad quad{TermId{1}, TermId{1}, inline_id(date, 2).value_or(TermId{1})};
  EXPECT_THROW(transaction.insert(quad), std::invalid_argument);
}

TEST_F(Files, ANewerFormatIsRefusedByName) {
  Store::open(db_, Access::kCreate);
  write_file(db_ + "/FORMAT", "pathfinder store, format 27\n");
  EXPECT_THAT(opening(Access::kRead), fails_with("has format 27"));
  EXPECT_THAT(opening(Access::kCreate), fails_with("has format 27"));
}

TEST_F(Files, AnInterruptedCreationIsFinishedByTheNext) {
  { const Folder unfinished(db_, Access::kCreate); }
  EXPECT_THAT(opening(Access::kRead), fails_with("is not a pathfinder store"));
  EXPECT_EQ(Store::open(db_, Access::kCreate).snapshot()->id_bound(), 1);
}

TEST_F(Files, ThereIsOneWriterAndAReaderCannotWrite) {
  Store writer = Store::open(db_, Access::kCreate);
  add_loop(writer, 1);
  EXPECT_THAT(opening(Access::kWrite), fails_with("one writer at a time"));
  Store reader = Store::open(db_, Access::kRead);
  EXPECT_EQ(reader.snapshot()->counts().quads, 1);
  EXPECT_THAT([&] { add_loop(reader, 2); }, fails_with("for reading only"));
}

TEST_F(Files, AReaderFollowsTheWriterAndItsOldSnapshotsStay) {
  Store writer = Store::open(db_, Access::kCreate, {.write_buffer = 128 * support::kKibibyte});
  add_loop(writer, 0);
  const Store reader = Store::open(db_, Access::kRead);
  const auto first = reader.snapshot();
  EXPECT_EQ(reader.snapshot(), first) << "nothing has changed";
  for (std::size_t number = 1; number < 60; ++number) {
    if (number % 10 == 0) {  // a folder at rest is watched without being listed
      std::this_thread::sleep_for(std::chrono::milliseconds(60));
      EXPECT_EQ(reader.snapshot()->counts().quads, number);
    }
    add_loop(writer, number);
    ASSERT_EQ(reader.snapshot()->counts().quads, number + 1);
  }
  EXPECT_EQ(first->counts().quads, 1);
  check(*first, cancellation_);
}

TEST_F(Files, AnAbandonedLoadLeavesNothing) {
  Store store = Store::open(db_, Access::kCreate);
  const std::vector<std::string> before = list_folder(db_);
  {
    BulkLoad bulk(store, cancellation_);
    bulk.add_quads(Permutation::kSpo, in_order(chain(1000), Permutation::kSpo));
    EXPECT_FALSE(is_empty_folder(bulk.scratch_folder()));
  }
  EXPECT_THAT(list_folder(db_), testing::UnorderedElementsAreArray(before));
}

TEST_F(Files, TheFirstLoadIsNotRewrittenAndIsUnseenByEarlierSnapshots) {
  std::vector<std::string> loaded;
  {
    Store store = Store::open(db_, Access::kCreate);
    const auto before = store.snapshot();
    load(store, 1000, chain(1000));
    EXPECT_FALSE(before->contains(chain(2)[0]));
    loaded = list_folder(db_);
  }
  std::erase_if(loaded, [this](const std::string& name) {
    return !name.ends_with(".sst") || !fs::exists(db_ + '/' + name);
  });
  EXPECT_GE(loaded.size(), 7) << "four permutations, statistics, and both sides of the dictionary";
}

TEST_F(Files, RepeatedLoadsDoNotPileUpReplacedBlocks) {
  std::vector<Quad> all;
  for (std::uint64_t predicate = 1; predicate <= 6; ++predicate) {
    std::vector<Quad> quads = chain(3000, TermId{predicate});
    for (Quad& quad : quads)
      quad.object = TermId{1 + term_hash(iri(all.size() + bits_of(quad.subject))) % 3000};
    Store store = Store::open(db_, Access::kCreate);
    load(store, 3000, quads);
    all.insert(all.end(), quads.begin(), quads.end());
  }
  Store at_once = Store::open(copy_, Access::kCreate);
  load(at_once, 3000, all);
  EXPECT_LT(Store::open(db_, Access::kRead).bytes_on_disk(), at_once.bytes_on_disk() * 7 / 4);
}

TEST_F(Files, ManySmallLoadsDoNotPileUpTables) {
  Store store = Store::temporary();
  for (std::size_t number = 0; number < 120; ++number) {
    const std::string text = '"' + std::to_string(number) + std::string(2000, ' ') + '"';
    BulkLoad bulk(store, cancellation_);
    const Tuple entry = {TermId{index_key(term_hash(text))}, bulk.add_term(text)};
    bulk.add_to_index({&entry, 1});
    bulk.commit();
  }
  EXPECT_LT(list_folder(store.folder()).size(), 90);
  check(*store.snapshot(), cancellation_);
}

TEST_F(Files, WritersThatCommitNothingDoNotPileUpLogs) {
  for (int opening = 0; opening < 10; ++opening) Store::open(db_, Access::kCreate);
  EXPECT_LT(std::ranges::count_if(list_folder(db_), is_log), 7);
}

TEST_F(Files, ACheckIsNotMisledByTablesThatAWriterHasSinceDeleted) {
  {
    Store writer = Store::open(db_, Access::kCreate);
    load(writer, 100, chain(100));
  }
  const auto snapshot = Store::open(db_, Access::kRead).snapshot();
  for (const std::string& name : list_folder(db_)) {
    if (name.ends_with(".sst")) fs::remove(db_ + '/' + name);
  }
  EXPECT_NO_THROW(check(*snapshot, cancellation_));
}

TEST_F(Files, VerifyingChecksumsCanBeCancelled) {
  Store::open(db_, Access::kCreate);
  cancellation_.cancel();
  EXPECT_THROW(Database(db_, Database::Mode::kRead).verify_checksums(cancellation_),
               support::Cancelled);
}

TEST_F(Files, ATemporaryStoreGoesWithItsLastSnapshot) {
  std::optional<Store> store = Store::temporary();
  load(*store, 3, chain(3));
  const std::string path = store->folder();
  auto snapshot = store->snapshot();
  store.reset();
  EXPECT_TRUE(snapshot->contains(chain(3)[0]));
  snapshot.reset();
  EXPECT_FALSE(fs::exists(path));
}

TEST_F(Files, ReadersAndBackupsSeeWholeCommitsBesideACompactingWriter) {
  Store store = Store::open(db_, Access::kCreate, {.write_buffer = 256 * support::kKibibyte});
  std::atomic<std::size_t> acknowledged = 0;
  std::thread writer([&] {
    for (; acknowledged < 400; ++acknowledged) add_loop(store, acknowledged);
  });
  const auto read = [&](const std::string& path, std::size_t at_least) {
    const auto snapshot = Store::open(path, Access::kRead).snapshot();
    EXPECT_GE(snapshot->counts().quads, at_least);
    check(*snapshot, cancellation_);
  };
  for (std::size_t before = 0; before < 400; before = acknowledged) {
    EXPECT_NO_THROW(read(db_, before));
    EXPECT_NO_THROW(backup(db_, copy_, cancellation_));
    EXPECT_NO_THROW(read(copy_, before));
    if (before % 4 == 0) fs::remove_all(copy_);  // else the next backup is onto this one
  }
  writer.join();
}

TEST_F(Files, ReadersOfABackupFollowItAndKeepTheirSnapshots) {
  constexpr std::size_t kRounds = 30;
  Store store = Store::open(db_, Access::kCreate, {.write_buffer = 64 * support::kKibibyte});
  load(store, 500, chain(500));
  backup(db_, copy_, cancellation_);
  const Store replica = Store::open(copy_, Access::kRead);
  const auto first = replica.snapshot();
  std::atomic<std::size_t> rounds = 0;
  const auto keep_reading = [&](const std::function<std::shared_ptr<const Snapshot>()>& take) {
    for (std::size_t before = 0; before < kRounds; before = rounds) {
      EXPECT_NO_THROW({
        const std::uint64_t loops = take()->counts().quads - 499;
        EXPECT_TRUE(loops % 10 == 0 && loops >= 10 * before) << loops << " after " << before;
      });
    }
  };
  {
    const std::jthread follower([&] { keep_reading([&] { return replica.snapshot(); }); });
    const std::jthread copier([&] {
      const std::string second = folder_.path() / "second";
      keep_reading([&] {
        backup(copy_, second, cancellation_);
        return Store::open(second, Access::kRead).snapshot();
      });
    });
    for (; rounds < kRounds; ++rounds) {
      for (std::size_t i = 0; i < 10; ++i) add_loop(store, 10 * rounds + i);
      EXPECT_NO_THROW(backup(db_, copy_, cancellation_));
    }
  }
  EXPECT_EQ(replica.snapshot()->counts().quads, 499 + 10 * kRounds);
  check(*replica.snapshot(), cancellation_);
  EXPECT_EQ(first->counts().quads, 499);
  check(*first, cancellation_);
}

TEST_F(Files, ABackupIsAStoreOfItsOwn) {
  Store store = Store::open(db_, Access::kCreate);
  load(store, 500, chain(500));
  add_loop(store, 1);
  backup(db_, copy_, cancellation_);
  Store copy = Store::open(copy_, Access::kWrite);
  add_loop(copy, 2);
  EXPECT_EQ(copy.snapshot()->counts().quads, 501);
  EXPECT_EQ(store.snapshot()->counts().quads, 500);
}

// The update goes to the log that the checkpoint holds, and builds on tables that it does not.
TEST_F(Files, ACheckpointLeavesOutALoadAndAnUpdateThatComeWhileItIsCopied) {
  Store store = Store::open(db_, Access::kCreate);
  load(store, 500, chain(500));
  const Checkpoint checkpoint(db_);
  load(store, 1000, chain(1000));
  add_loop(store, 1);
  fs::create_directory(copy_);
  for (const auto& part : checkpoint.parts()) part.copy_to(copy_ + '/' + part.name, cancellation_);
  checkpoint.write_current(copy_);
  fs::copy(db_ + "/FORMAT", copy_);
  const auto snapshot = Store::open(copy_, Access::kRead).snapshot();
  EXPECT_EQ(snapshot->counts().quads, 499);
  check(*snapshot, cancellation_);
}

TEST_F(Files, ACancelledBackupLeavesNothing) {
  Store::open(db_, Access::kCreate);
  cancellation_.cancel();
  EXPECT_THROW(backup(db_, copy_, cancellation_), support::Cancelled);
  EXPECT_THAT(list_folder(folder_.path()), ElementsAre("db"));
}

TEST_F(Files, AManifestThatIsCutShortIsDamageAndNotAnOlderStore) {
  std::uintmax_t size_before_load = 0;
  {
    Store store = Store::open(db_, Access::kCreate);
    add_loop(store, 1);
    load(store, 10, chain(10));
    size_before_load = fs::file_size(db_ + '/' + current_manifest(db_));
    load(store, 20, chain(20));
  }
  fs::resize_file(db_ + '/' + current_manifest(db_), size_before_load);
  EXPECT_THAT(opening(Access::kRead), fails_with("damaged"));
  EXPECT_THAT(opening(Access::kWrite), fails_with("damaged"));
}

TEST_F(Files, AScanThatRunsIntoADamagedTableDoesNotTakeItForTheEnd) {
  {
    Database database(db_, Database::Mode::kCreate);
    std::vector<std::string> paths;
    for (const std::string key : {"a", "b"}) {
      TableFiles files(database, copy_ + key, /*compress=*/false);
      files.put(key, "the value of " + key);
      files.finish(paths);
    }
    database.ingest(paths);
  }
  for (const fs::path& path : fs::directory_iterator(db_)) {
    std::string bytes = File::open(path).read_all();
    const std::size_t place = bytes.find("the value of b");
    if (place != std::string::npos) write_file(path, bytes.replace(place, 1, "T"));
  }
  const Database database(db_, Database::Mode::kRead);
  const View view = database.view();
  RecordIterator records = view.iterator();
  ASSERT_TRUE(records.seek("a"));
  EXPECT_THAT([&] { return records.next(); }, fails_with("damaged"));
}

TEST_F(Files, ADamagedLogIsReportedAndATornTailIsNot) {
  Store store = Store::open(copy_, Access::kCreate);
  for (std::size_t i = 0; i < 3; ++i) add_loop(store, i);
  backup(copy_, db_, cancellation_);
  const std::vector<std::string> names = list_folder(db_);
  const std::string log =
      db_ + '/' + *std::find_if(names.begin(), names.end(), [](const std::string& name) {
        return name.ends_with(".log");
      });
  std::string bytes = File::open(log).read_all();
  write_file(log, bytes.substr(0, bytes.size() - 10));
  EXPECT_EQ(Store::open(db_, Access::kRead).snapshot()->counts().quads, 2);
  bytes[bytes.size() / 3] ^= 1;
  write_file(log, bytes);
  EXPECT_THAT(opening(Access::kRead), fails_with("damaged"));
  EXPECT_THAT(opening(Access::kWrite), fails_with("damaged"));
}

}  // namespace
}  // namespace pathfinder::rdf_store
