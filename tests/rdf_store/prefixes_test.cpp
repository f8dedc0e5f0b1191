#include <gmock/gmock.h>

#include <random>

#include "rdf_store/check.hpp"
#include "rdf_store/prefix_map.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/keys.hpp"
#include "rdf_store/transaction.hpp"
#include "support/error.hpp"

namespace pathfinder::rdf_store {
namespace {

TEST(PrefixMap, ShortensAsASearchOfAllPrefixesDoes) {
  std::mt19937 random(1);
  const auto word = [&](std::size_t longest) {
    std::string text(random() % (longest + 1), 'a');
    for (char& letter : text) letter = "ab\xC3"[random() % 3];
    return text;
  };
  const auto fits = [](std::string_view name, std::string_view rest) {
    return !name.starts_with('b') && !rest.starts_with('b');
  };
  for (int round = 0; round < 300; ++round) {
    PrefixTable table;
    for (std::size_t count = random() % 40; count > 0; --count) table[word(4)] = word(4);
    const PrefixMap map(table);
    for (int trial = 0; trial < 30; ++trial) {
      const std::string iri = word(6);
      const PrefixMap::Prefix* best = nullptr;
      for (const PrefixMap::Prefix& prefix : map.table()) {
        const auto& [name, start] = prefix;
        if (!iri.starts_with(start) || !fits(name, iri.substr(start.size()))) continue;
        if (best == nullptr || start.size() > best->second.size()) best = &prefix;
      }
      ASSERT_EQ(map.shorten(iri, fits), best) << iri;
    }
  }
}

class StoredPrefixes : public testing::Test {
 protected:
  void set(const PrefixTable& prefixes) {
    Transaction transaction(store_, budget_, cancellation_);
    transaction.set_prefixes(prefixes);
    EXPECT_EQ(transaction.prefixes()->table(), prefixes);
    transaction.commit();
  }

  Store store_ = Store::temporary();
  support::MemoryBudget budget_{support::MemoryBudget::kUnlimited};
  support::Cancellation cancellation_;
};

TEST_F(StoredPrefixes, ASnapshotKeepsThoseOfItsMoment) {
  const PrefixTable first{{"", "urn:a:"}};
  const PrefixTable second{{"", "urn:b:"}, {"c", "urn:c:"}};
  set(first);
  const auto before = store_.snapshot();
  set(second);
  Transaction(store_, budget_, cancellation_).set_prefixes({});  // never committed
  EXPECT_EQ(store_.snapshot()->prefixes().table(), second);
  EXPECT_EQ(before->prefixes().table(), first);
}

TEST_F(StoredPrefixes, CheckFindsAMalformedRecord) {
  for (const std::string_view record : {"\1x\7urn:", "\1x\3a b", "\1y\2a:\1x\2a:"}) {
    {
      WriteTurn turn(store_, cancellation_);
      Summary summary = turn.base()->state().summary;
      ++summary.version;
      Batch batch;
      batch.put(Key(Table::kPrefixes), record);
      turn.resources().database.write(batch);
      turn.publish(summary, std::nullopt);
    }
    EXPECT_THROW(check(*store_.snapshot(), cancellation_), support::StorageError) << record;
  }
  set({});
  check(*store_.snapshot(), cancellation_);
}

}  // namespace
}  // namespace pathfinder::rdf_store
