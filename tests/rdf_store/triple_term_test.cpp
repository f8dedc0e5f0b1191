#include "rdf_store/check.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/term_reader.hpp"
#include "rdf_store/triple_term_cursor.hpp"
#include "support/error.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace pathfinder::rdf_store {
namespace {

using TripleTerms = StoreFixture;

std::string nested(std::size_t depth) {
  return depth == 0 ? "\"x\"" : "<<( <a:s> <a:p> " + nested(depth - 1) + " )>>";
}

TEST_F(TripleTerms, HaveOneIdWithinAndAcrossTransactions) {
  Store store = Store::temporary();
  TermId id = kNoTerm;
  write(store, [&](Transaction& transaction) {
    id = transaction.intern(nested(2));
    EXPECT_EQ(transaction.view()->find(nested(2)), id);
    EXPECT_EQ(transaction.intern(nested(2)), id);
    const TripleIds parts = {transaction.intern("<a:s>"), transaction.intern("<a:p>"),
                             transaction.intern(nested(1))};
    EXPECT_EQ(transaction.intern_triple(parts), id);
    transaction.insert({parts[0], parts[1], transaction.intern(nested(3))});
  });
  write(store, [&](Transaction& transaction) { EXPECT_EQ(transaction.intern(nested(2)), id); });
  const auto snapshot = store.snapshot();
  EXPECT_EQ(snapshot->triple_term_count(), 3U);
  EXPECT_EQ(TermReader(*snapshot).text(id), nested(2));
  check(*snapshot, cancellation_);
}

TEST_F(TripleTerms, OfATransactionThatIsDroppedLeaveNoTrace) {
  Store store = Store::temporary();
  {
    Transaction transaction(store, budget_, cancellation_);
    transaction.intern(nested(2));
    EXPECT_EQ(transaction.view()->triple_term_count(), 2U);
  }
  EXPECT_EQ(store.snapshot()->triple_term_count(), 0U);
}

TEST_F(TripleTerms, NestUpToTheLimitAlsoOnTopOfStoredOnes) {
  Store store = Store::temporary();
  write(store, [](Transaction& transaction) { transaction.intern(nested(kMaxTripleNesting - 1)); });
  const auto refused = [&](const auto& change) {
    EXPECT_THROW(write(store, change), support::InputError);
  };
  refused([](Transaction& transaction) { transaction.intern(nested(kMaxTripleNesting + 1)); });
  refused([](Transaction& transaction) {
    TermId deepest = kNoTerm;
    EXPECT_NO_THROW(deepest = transaction.intern(nested(kMaxTripleNesting)));
    transaction.intern_triple({TermId{1}, TermId{2}, deepest});
  });
}

TEST_F(TripleTerms, AreReadByPrefix) {
  Store store = Store::temporary();
  load(store, 3, {});
  std::vector<Tuple> of_two;
  write(store, [&](Transaction& transaction) {
    for (std::int64_t value = 0; value < 900; ++value) {
      const TripleIds parts = {static_cast<TermId>(1 + value % 3), TermId{1}, integer_id(value)};
      const TermId id = transaction.intern_triple(parts);
      if (parts[0] == TermId{2}) of_two.push_back({parts[0], parts[1], parts[2], id});
    }
  });
  const auto snapshot = store.snapshot();
  TripleTermCursor cursor(*snapshot);
  cursor.seek({TermId{2}});
  std::vector<Tuple> found;
  for_each_tuple(cursor, [&](const Tuple& tuple) { found.push_back(tuple); });
  EXPECT_EQ(found, of_two);
}

}  // namespace
}  // namespace pathfinder::rdf_store
