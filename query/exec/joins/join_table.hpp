#pragma once

#include <cstddef>
#include <limits>
#include <memory_resource>
#include <span>
#include <vector>

#include "query/exec/tuple_index.hpp"
#include "query/exec/thread_context.hpp"
#include "query/values/batch_buffer.hpp"
#include "query/values/variable_set.hpp"

namespace pathfinder::query::exec {

/// Solutions kept in memory, to find those that are compatible with a row.
///
/// Any variable may be unbound on either side. The keys only make the search quick: a solution
/// that lacks one is tried against every row, and a row that lacks one against every solution.
class JoinTable {
 public:
  /// `keys` is a part of `columns`.
  JoinTable(ThreadContext& context, const VariableSet& columns, const VariableSet& keys);

  /// Keeps the columns of `row`. In a table without keys, a search in progress finds it too.
  void add(Row row);
  void clear() noexcept;

  /// Begins a search, which `row` must outlive.
  void search(Row row);
  /// Moves to the next compatible solution, if there is one.
  bool advance();

  /// Joins `row` with the solution in hand.
  void merge_into(OpenRow row) const noexcept;
  /// The value of `variable`, one of the columns, in the solution in hand.
  [[nodiscard]] TermId value_of(Variable variable) const noexcept;

  /// Writes the searched row joined with each further solution. False if `out` filled up first.
  bool join(BatchBuffer& out);

 private:
  static constexpr std::size_t kEnd = std::numeric_limits<std::size_t>::max();

  /// Solutions linked through `following_`, in order of arrival.
  struct Chain {
    std::size_t first = kEnd;
    std::size_t last = kEnd;
  };

  /// Fills `key_` from `row`. False if there are no keys or one is unbound.
  bool read_key(Row row);
  std::size_t next_candidate() noexcept;
  [[nodiscard]] bool compatible() const;

  ThreadContext& context_;
  std::vector<Variable> columns_;
  std::vector<Variable> keys_;
  std::vector<TermId> key_;

  QueryTerms::Scratch scratch_;
  std::pmr::vector<TermId> cells_;
  std::pmr::vector<std::size_t> following_;
  TupleIndex index_;
  std::pmr::vector<Chain> chains_;  // by the number of the key
  Chain keyless_;

  Row row_;
  bool tries_all_ = false;
  std::size_t candidate_ = kEnd;
  std::size_t keyless_candidate_ = kEnd;
  const TermId* solution_ = nullptr;
};

}  // namespace pathfinder::query::exec
