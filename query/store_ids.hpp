#pragma once

#include <functional>

#include "query/values/query_terms.hpp"
#include "rdf_store/transaction.hpp"
#include "support/hash_table.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query {

/// Gives the terms of a query on a transaction's view their ids in the store, and adds those that
/// are new. A blank node of the query becomes a new one of the store.
class StoreIds {
 public:
  /// The references outlive this. A term for which `is_of_row` holds gets a new id in each row.
  StoreIds(QueryTerms& terms, rdf_store::Transaction& transaction, support::MemoryBudget& budget,
           std::function<bool(TermId)> is_of_row = {});

  TermId of(TermId id);
  rdf_store::TripleIds of(const rdf_store::TripleIds& ids) {
    return {of(ids[0]), of(ids[1]), of(ids[2])};
  }

  void next_row() { of_row_.clear(); }

 private:
  QueryTerms& terms_;
  rdf_store::Transaction& transaction_;
  std::function<bool(TermId)> is_of_row_;
  support::HashMap<TermId, TermId> lasting_;
  support::HashMap<TermId, TermId> of_row_;
};

}  // namespace pathfinder::query
