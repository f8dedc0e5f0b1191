#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "query/algebra/expression.hpp"
#include "query/functions/evaluator.hpp"

namespace pathfinder::query::functions {

/// One aggregate function for all the groups of a query, which are numbered from 0. The caller
/// evaluates the argument and applies DISTINCT. Memory is charged to the query's budget.
///
/// On a property graph it passes over null, and a value of a wrong type fails the query.
class Aggregator {
 public:
  virtual ~Aggregator() = default;

  /// `value` is kNoTerm for an error, and may be loose. Returns false if it is a value that makes
  /// the group's result an error.
  virtual bool add(std::size_t group, TermId value) = 0;
  /// The same as `add` for each value in order, and false if any of those calls would be. `groups`
  /// has the group of each value, below `group_count`, or is empty if all are of group 0. COUNT(*)
  /// reads only the size of `values`.
  virtual bool add_all(std::span<const std::uint32_t> groups, std::span<const TermId> values,
                       std::size_t group_count);
  /// The same as `add`, 1 or more times. Only for COUNT, SUM and AVG, and for those that ignore
  /// repeats.
  virtual bool add_times(std::size_t group, TermId value, std::int64_t /*times*/) {
    return add(group, value);
  }
  /// kNoTerm for an error. A group that was never added to is empty.
  virtual TermId result(std::size_t group, QueryTerms::Scratch& scratch) = 0;
};

std::unique_ptr<Aggregator> make_aggregator(const algebra::Aggregate& aggregate,
                                            Environment& environment);

}  // namespace pathfinder::query::functions
