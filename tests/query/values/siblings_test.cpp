#include <gtest/gtest.h>

#include <array>
#include <memory>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "query/values/query_terms.hpp"
#include "rdf_store/store.hpp"
#include "rdf_store/transaction.hpp"
#include "support/error.hpp"

namespace pathfinder::query {
namespace {

class Siblings : public testing::Test {
 protected:
  Siblings() {
    const support::Cancellation cancellation;
    rdf_store::Transaction transaction(store_, budget_, cancellation);
    stored_ = transaction.intern("<urn:stored>");
    transaction.insert({stored_, stored_, stored_});
    transaction.commit();
    snapshot_ = store_.snapshot();
    terms_ = std::make_unique<QueryTerms>(*snapshot_, budget_);
  }

  support::MemoryBudget budget_;
  rdf_store::Store store_ = rdf_store::Store::temporary();
  TermId stored_ = kNoTerm;
  std::shared_ptr<const rdf_store::Snapshot> snapshot_;
  std::unique_ptr<QueryTerms> terms_;
};

TEST_F(Siblings, AgreeOnIdsWhileTheyInternAtOnce) {
  constexpr std::size_t kTerms = 5000;
  struct Seen {
    std::vector<TermId> named;
    std::vector<TermId> blanks;
  };
  std::array<Seen, 3> seen;
  const auto work = [&](QueryTerms& terms, Seen& ids) {
    EXPECT_EQ(terms.intern("<urn:stored>"), stored_);
    for (std::size_t i = 0; i < kTerms; ++i) {
      const std::string text = "<urn:new" + std::to_string(i) + ">";
      ids.named.push_back(terms.intern(text));
      ASSERT_EQ(terms.text(ids.named.back()), text);
      ids.named.push_back(terms.intern("_:label" + std::to_string(i)));
      ids.named.push_back(terms.triple({ids.named.back(), stored_, terms.intern(text)}));
      ids.blanks.push_back(terms.new_blank());
    }
  };
  {
    const std::jthread first([&, terms = terms_->sibling()] { work(*terms, seen[1]); });
    const std::jthread second([&, terms = terms_->sibling()] { work(*terms->sibling(), seen[2]); });
    work(*terms_, seen[0]);
  }
  std::set<std::string> blank_labels;
  for (const Seen& ids : seen) {
    EXPECT_EQ(ids.named, seen[0].named);
    for (const TermId blank : ids.blanks) blank_labels.emplace(terms_->text(blank));
  }
  EXPECT_EQ(blank_labels.size(), seen.size() * kTerms);
}

TEST_F(Siblings, APathOutlivesTheOneThatFoundIt) {
  // Parsing the text of this path would give another blank node.
  PathBuffer path(budget_);
  path.start(terms_->new_blank(), 1);
  path.set_step(0, stored_, true, stored_);
  const std::unique_ptr<QueryTerms> survivor = terms_->sibling();
  TermId kept = kNoTerm;
  TermId canonical = kNoTerm;
  {
    QueryTerms::Scratch scratch(*terms_);
    kept = terms_->keep(scratch.add_path(path.view()));
    canonical = terms_->canonical(scratch.add_path(path.view()));
  }
  terms_.reset();
  EXPECT_EQ(survivor->path(kept), path.view());
  EXPECT_EQ(survivor->path(canonical), path.view());
  EXPECT_EQ(survivor->canonical(kept), canonical);
}

TEST_F(Siblings, ATripleTermIsItsParts) {
  QueryTerms::Scratch scratch(*terms_);
  const TermId blank = terms_->intern("_:x");
  const TermId inner = terms_->triple({blank, stored_, scratch.add("\"a b\"@en--rtl")});
  const TermId outer = terms_->sibling()->triple({stored_, stored_, inner});
  EXPECT_EQ(terms_->parts(outer), (rdf_store::TripleIds{stored_, stored_, inner}));
  EXPECT_EQ(terms_->parts(blank), std::nullopt);
  EXPECT_EQ(terms_->stored(outer), std::nullopt);
  EXPECT_EQ(terms_->intern("<<( _:x <urn:stored> \"a b\"@EN--rtl )>>"), inner);

  std::array<std::string_view, 3> texts;
  terms_->texts(std::array{inner, blank, outer}, texts);
  EXPECT_EQ(texts[0], "<<( " + std::string(texts[1]) + " <urn:stored> \"a b\"@en--rtl )>>");
  EXPECT_EQ(texts[2], "<<( <urn:stored> <urn:stored> " + std::string(texts[0]) + " )>>");
}

TEST_F(Siblings, TripleTermsNestUpToTheLimit) {
  TermId id = stored_;
  for (std::size_t i = 0; i < rdf_store::kMaxTripleNesting; ++i) {
    id = terms_->triple({stored_, stored_, id});
  }
  const std::string text(terms_->text(id));
  EXPECT_EQ(terms_->intern(text), id);
  EXPECT_THROW(terms_->triple({stored_, stored_, id}), support::InputError);
  EXPECT_THROW(terms_->intern("<<( <urn:a> <urn:b> " + text + " )>>"), support::InputError);
}

TEST_F(Siblings, TheLastOneGivesBackAllMemory) {
  std::unique_ptr<QueryTerms> sibling = terms_->sibling();
  sibling->intern("<urn:new>");
  sibling.reset();
  EXPECT_GT(budget_.used(), 0);
  terms_.reset();
  EXPECT_EQ(budget_.used(), 0);
}

}  // namespace
}  // namespace pathfinder::query
