#pragma once

#include <cstdint>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

#include "query/values/arena.hpp"
#include "query/values/query_terms.hpp"
#include "support/hash_table.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query {

/// Values that belong to no QueryTerms, so that they can go from a query on one view of a
/// transaction to a query on a later one. They last as long as this does.
class SavedValues {
 public:
  /// An id of the store as it is, or else the number of an entry here.
  enum class Cell : std::uint64_t {};
  static constexpr Cell kNull{0};

  /// `budget` outlives this.
  explicit SavedValues(support::MemoryBudget& budget);

  /// Needs `QueryTerms::is_stored(id)`.
  static constexpr Cell cell_of(TermId id) noexcept { return Cell{bits_of(id)}; }

  /// Says that the edge which was known by its triple has got a reifier. Wherever it was saved, in
  /// a list or a path too, it is restored as that. Takes ids of the store.
  void rename_edge(const rdf_store::TripleIds& triple, TermId reifier);
  /// What it was renamed to, or kNoTerm.
  [[nodiscard]] TermId reifier_of(const rdf_store::TripleIds& triple) const noexcept;

  /// Saves the values of one query. One that many rows hold is saved once.
  class Saver {
   public:
    /// The references outlive this.
    Saver(SavedValues& values, QueryTerms& terms);

    Cell save(TermId id);

   private:
    Cell save_new(TermId id);
    std::pmr::vector<Cell> save_all(std::span<const TermId> ids);

    SavedValues& values_;
    QueryTerms& terms_;
    support::HashMap<TermId, Cell> known_;  ///< by ids that last
  };

  /// Gives them back to one query. A large value that many rows hold is restored once.
  class Restorer {
   public:
    /// The references outlive this.
    Restorer(const SavedValues& values, QueryTerms& terms);

    /// A node or an edge is canonical. A loose id is in `scratch`, or lasts as long as the query.
    TermId restore(Cell cell, QueryTerms::Scratch& scratch);

   private:
    TermId restore_new(Cell cell, QueryTerms::Scratch& scratch);
    TermId restore_path(std::span<const Cell> cells, QueryTerms::Scratch& scratch);
    TermId renamed(TermId id);

    const SavedValues& values_;
    QueryTerms& terms_;
    support::HashMap<Cell, TermId> large_;
  };

 private:
  enum class Kind : std::uint8_t { kText, kTriple, kList, kMap, kPath };

  struct Entry {
    Kind kind;
    bool is_large;
    std::string_view text;
    /// Of a path: its start, and for each step the type, the reifier, whether it goes backwards,
    /// and the next node.
    std::span<const Cell> cells;
  };

  Cell add(std::string_view text);
  Cell add(Kind kind, std::span<const Cell> cells);
  Cell add(const Entry& entry);
  /// Null for an id of the store.
  [[nodiscard]] const Entry* entry_of(Cell cell) const noexcept;

  support::MemoryBudget& budget_;
  Arena arena_;
  std::pmr::vector<Entry> entries_;
  support::HashMap<rdf_store::TripleIds, TermId> reifiers_;
};

}  // namespace pathfinder::query
