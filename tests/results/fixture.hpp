#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "query/values/query_terms.hpp"
#include "rdf_store/store.hpp"
#include "rdf_store/transaction.hpp"
#include "results/query_names.hpp"

namespace pathfinder::results {

/// The terms of a query on a store that holds <x:a>, <x:b>, <x:p>, "chat"@fr-BE and a blank node.
class WithTerms : public testing::Test {
 protected:
  struct Data {
    Data() {
      support::MemoryBudget budget;
      const support::Cancellation cancellation;
      rdf_store::Transaction transaction(store, budget, cancellation);
      const TermId p = transaction.intern("<x:p>");
      blank = transaction.new_blank_node();
      transaction.insert({transaction.intern("<x:a>"), p, transaction.intern("<x:b>")});
      transaction.insert({blank, p, transaction.intern("\"chat\"@fr-BE")});
      transaction.commit();
    }

    rdf_store::Store store = rdf_store::Store::temporary();
    TermId blank = kNoTerm;
  };

  static void SetUpTestSuite() { data_ = std::make_unique<Data>(); }
  static void TearDownTestSuite() { data_.reset(); }

  /// A path as a search gives it. "^" in front of a predicate follows it backwards, and
  /// "~" behind it comes before a reifier.
  TermId found_path(const std::vector<std::string>& parts, QueryTerms::Scratch& scratch) {
    query::PathBuffer path(budget_);
    path.start(terms_.intern(parts[0]), parts.size() / 2);
    for (std::size_t i = 1; i < parts.size(); i += 2) {
      const bool backwards = parts[i].starts_with('^');
      const std::string step = parts[i].substr(backwards ? 1 : 0);
      const std::size_t tilde = step.find('~');
      const TermId predicate = terms_.intern(step.substr(0, tilde));
      path.set_step(i / 2, predicate, backwards, terms_.intern(parts[i + 1]));
      if (tilde != std::string::npos)
        path.set_reifier(i / 2, terms_.intern(step.substr(tilde + 1)));
    }
    return scratch.add_path(path.view());
  }
  TermId found_path(const std::vector<std::string>& parts) { return found_path(parts, scratch_); }

  static inline std::unique_ptr<Data> data_;
  std::shared_ptr<const rdf_store::Snapshot> snapshot_ = data_->store.snapshot();
  support::MemoryBudget budget_;
  QueryTerms terms_{*snapshot_, budget_};
  QueryTerms::Scratch scratch_{terms_};
};

}  // namespace pathfinder::results
