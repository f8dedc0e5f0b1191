#pragma once

#include <chrono>
#include <cstddef>
#include <map>
#include <mutex>
#include <vector>

#include "query/algebra/plan/plan.hpp"
#include "query/algebra/query.hpp"
#include "query/exec/filter_errors.hpp"
#include "query/functions/equal_terms.hpp"
#include "query/functions/evaluator.hpp"
#include "query/options.hpp"
#include "query/values/query_terms.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::query::exec {

class Operator;

using plan::ActiveGraph;
using plan::Slot;

/// The table of each plan::EqualTerms, for all the threads that run the step. Thread-safe.
class EqualTermTables {
 public:
  using Table = functions::EqualTermFinder::Table;

  Table& of(const plan::EqualTerms& step, support::MemoryBudget& budget) {
    const std::lock_guard lock(mutex_);
    return tables_.try_emplace(&step, budget).first->second;
  }

 private:
  std::mutex mutex_;
  std::map<const plan::EqualTerms*, Table> tables_;
};

/// What all the threads of one run share. It outlives them.
struct QueryContext {
  const algebra::Query& query;
  const Options& options;
  const rdf_store::Snapshot& snapshot;
  support::MemoryBudget& budget;
  std::chrono::system_clock::time_point start = std::chrono::system_clock::now();  ///< for NOW()
  mutable EqualTermTables equal_terms{};
};

/// The row of a frame (plan::Formula), whose variables act as constants there. A part of the
/// pattern that is evaluated alone starts from this row, and what it keeps holds until `version`
/// changes. For a whole query the row is the empty solution.
struct Substitution {
  Row row;
  std::size_t version = 0;

  void set(Row next) noexcept {
    row = next;
    ++version;
  }
};

/// What the operators of one thread share. It outlives them.
struct ThreadContext {
  /// The arguments outlive this.
  ThreadContext(const QueryContext& query, const plan::Plan& plan, QueryTerms& own_terms,
                const support::Cancellation& own_cancellation, support::Warnings& own_warnings);
  ThreadContext(const ThreadContext&) = delete;
  ThreadContext& operator=(const ThreadContext&) = delete;

  [[nodiscard]] std::size_t width() const noexcept { return plan.variables.size(); }

  /// Ends the work of other threads for these operators, and takes over their warnings.
  void halt() const;

  const QueryContext& shared;
  const plan::Plan& plan;
  const rdf_store::Snapshot& snapshot;
  support::MemoryBudget& budget;
  QueryTerms& terms;
  const support::Cancellation& cancellation;
  support::Warnings& warnings;
  functions::Environment environment;
  FilterErrors filter_errors;
  ColumnTable no_columns;
  Substitution outermost;
  /// Set by an operator that is quicker with many rows at once, for a Lane to read.
  std::size_t least_morsel_rows = 0;

  /// An operator, and what it was built from.
  struct Built {
    const plan::Pipeline* pipeline;
    const plan::Step* step;  ///< null for the pipeline's seed
    Operator* made;
  };
  std::vector<Built> built;
};

}  // namespace pathfinder::query::exec
