// What makes scattered reads of a large store cheap.

#include "rdf_store/engine/read_ahead.hpp"

#include <rocksdb/cache.h>

#include <latch>
#include <random>

#include "rdf_store/term_reader.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace pathfinder::rdf_store {
namespace {

using support::kMebibyte;

void note_seeks(BlockCache& blocks, int count, std::chrono::microseconds time) {
  for (int i = 0; i < count; ++i) blocks.note_sampled_seek(time);
}

TEST(BlockCache, GrowsWithUseUpToItsLimit) {
  BlockCache blocks(100 * kMebibyte);
  const std::size_t first = blocks.cache()->GetCapacity();
  note_seeks(blocks, 4000, {});
  EXPECT_THAT(blocks.cache()->GetCapacity(),
              testing::AllOf(testing::Gt(first), testing::Lt(100 * kMebibyte)));
  blocks.note_scan(400 * kMebibyte);
  EXPECT_EQ(blocks.cache()->GetCapacity(), 100 * kMebibyte);
}

TEST(ReadAhead, HasMoreReadsUnderWayThanCoresOnlyWhileSeeksAreSlow) {
  BlockCache blocks(kMebibyte);
  ReadAhead ahead(blocks, 1);
  note_seeks(blocks, 10, std::chrono::milliseconds(1));
  constexpr int kReads = 8;
  std::latch all_begun(kReads);
  ahead.run(kReads, [&](std::size_t) { all_begun.arrive_and_wait(); });

  note_seeks(blocks, 100, {});
  std::vector<std::thread::id> readers(100);
  ahead.run(readers.size(), [&](std::size_t i) { readers[i] = std::this_thread::get_id(); });
  EXPECT_THAT(readers, testing::Each(std::this_thread::get_id()));
}

using LargeDictionary = StoreFixture;

TEST_F(LargeDictionary, GivesScatteredAndNeighbouringTextsToSeveralThreads) {
  constexpr std::size_t kTerms = 2'200'000;  // so many that texts are cached one by one
  Store store = Store::temporary({.text_cache = 4 * kMebibyte, .read_threads = 3});
  load(store, kTerms, {});
  const auto snapshot = store.snapshot();
  const auto read = [&](unsigned seed) {
    std::mt19937 random(seed);
    TermReader terms(*snapshot);
    std::vector<TermId> ids(200);
    std::vector<std::string_view> texts(ids.size());
    for (int round = 0; round < 200; ++round) {
      const std::size_t range = round % 2 == 0 ? kTerms : 20'000;
      for (TermId& id : ids) id = TermId{kTerms - random() % range};
      terms.texts(ids, texts);
      for (std::size_t i = 0; i < ids.size(); ++i) ASSERT_EQ(texts[i], iri(bits_of(ids[i])));
      ASSERT_EQ(terms.text(TermId{seed + round}), iri(seed + round));
    }
  };
  const std::jthread other(read, 1);
  read(2);
}

}  // namespace
}  // namespace pathfinder::rdf_store
