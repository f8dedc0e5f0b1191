#pragma once

#include <functional>
#include <map>
#include <memory_resource>
#include <vector>

#include "query/values/query_terms.hpp"
#include "support/hash_table.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query {

/// What a statement has done that its snapshot does not show. A PropertyGraph reads through it.
struct GraphEdits {
  /// `budget` outlives this.
  explicit GraphEdits(support::MemoryBudget& budget)
      : triples(&budget),
        reified(&budget),
        reifiers(&budget),
        deleted_nodes(&budget),
        deleted_reifiers(&budget),
        deleted_triples(&budget) {}

  /// Brings up to date the sorted triples that the snapshot has for a subject, with one predicate
  /// or, for kNoTerm, with any.
  void amend(TermId subject, TermId predicate, std::pmr::vector<rdf_store::TripleIds>& found) const;
  [[nodiscard]] bool touches(TermId subject) const;
  [[nodiscard]] bool erases(const rdf_store::TripleIds& triple) const;

  /// The reifier that an edge known by its triple term has got; else `element`.
  [[nodiscard]] TermId current(TermId element) const noexcept;
  [[nodiscard]] bool is_deleted(TermId element, QueryTerms& terms) const;

  // These have canonical ids of one QueryTerms.

  std::pmr::map<rdf_store::TripleIds, bool> triples;  ///< whether each is inserted, or erased
  support::HashSet<TermId> reified;                   ///< the triple terms that have got a reifier
  support::HashMap<TermId, TermId>
      reifiers;  ///< of the edges that were known by their triple terms
  std::function<TermId(TermId)> store_id_of;  ///< the id that a term will have in the store

  // These have ids of the store, and last for the whole statement.

  support::HashSet<TermId> deleted_nodes;
  support::HashMap<TermId, rdf_store::TripleIds> deleted_reifiers;
  support::HashSet<rdf_store::TripleIds> deleted_triples;  ///< the edges that had no reifier
};

}  // namespace pathfinder::query
