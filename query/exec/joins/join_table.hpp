#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <vector>

#include "query/exec/thread_context.hpp"
#include "query/values/batch_buffer.hpp"

namespace pathfinder::query::exec {

/// Solutions kept in memory, to find those that are compatible with rows: a hash table with
/// chaining, which is laid out only when it is first searched, and so never grows by doubling.
///
/// Any variable may be unbound on either side. The keys only make the search quick: a solution
/// that lacks one is tried against every row, and a row that lacks one against every solution.
class JoinTable {
 public:
  /// `keys` is a part of `columns`.
  JoinTable(ThreadContext& context, const VariableSet& columns, const VariableSet& keys);

  /// Keeps the columns of the rows. In a table without keys, a search in progress finds them too,
  /// for the row that it has come to. Otherwise this ends the search.
  void add(Batch solutions);
  void clear() noexcept;

  /// Begins a search for each of the rows in turn. They outlive it, and are one or more.
  void search(Batch rows);
  /// Moves to the next pair of a row and a compatible solution, if there is one.
  bool advance();
  /// The value of `variable`, one of the columns, in the solution in hand.
  [[nodiscard]] TermId value_of(Variable variable) const noexcept;

  /// Appends the join of each further pair. False if `out`, which has all the columns, filled up
  /// first.
  bool join(BatchBuffer& out);

 private:
  using Number = std::uint32_t;
  using Hash = std::uint32_t;
  static constexpr Number kEnd = std::numeric_limits<Number>::max();
  static constexpr Hash kKeyless = 0;

  struct Link {
    Hash hash;
    Number next;
  };

  /// Sets `hashes_` for the rows.
  void hash_keys(Batch rows);
  void link_new_solutions();
  Number& head_of(Hash hash) noexcept {
    return hash == kKeyless ? keyless_ : heads_[hash & (heads_.size() - 1)];
  }
  void open_row() noexcept;
  Number next_candidate() noexcept;
  [[nodiscard]] bool compatible() const;
  [[nodiscard]] const TermId* cells_of(Number solution) const noexcept {
    return cells_.data() + solution * columns_.size();
  }

  ThreadContext& context_;
  std::vector<Variable> columns_;
  std::vector<Variable> keys_;
  QueryTerms::Scratch scratch_;
  std::pmr::vector<TermId> cells_;  ///< solution after solution
  std::pmr::vector<Link> links_;    ///< by solution
  std::pmr::vector<Number> heads_;
  Number keyless_ = kEnd;
  std::size_t linked_ = 0;

  // The search in progress.
  Batch rows_;
  std::vector<Hash> hashes_;
  std::vector<Number> firsts_;  ///< by row, the head of its chain
  std::uint32_t row_ = 0;
  Number candidate_ = kEnd;
  Number keyless_candidate_ = kEnd;
  Number solution_ = kEnd;
  Selection joined_rows_;
  std::vector<Number> joined_solutions_;
};

}  // namespace pathfinder::query::exec
