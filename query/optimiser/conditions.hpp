#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "query/algebra/pattern.hpp"

/// What the planner can learn from an expression.
namespace pathfinder::query::optimiser {

/// The filters of a group, with each `a && b` taken apart.
std::vector<const algebra::Expression*> conjuncts_of(const algebra::Group& group);

/// Whether two evaluations on one row may differ, so that their number must not change.
bool is_volatile(const algebra::Expression& expression);
bool has_exists(const algebra::Expression& expression);

/// If `condition` holds only when one variable is one of some listed terms, those as a table.
std::optional<algebra::Values> listed_values(const algebra::Expression& condition);

struct LengthBound {
  Variable path{};
  std::uint64_t most = 0;
  bool exact = false;  ///< every path within the bound passes the condition
};

/// If `condition`, a filter of `group`, bounds `path:length` of a variable from above. The length
/// may have been given a name by a BIND of the group.
std::optional<LengthBound> length_bound(const algebra::Expression& condition,
                                        const algebra::Group& group);

/// The greatest length that is of use, by path variable.
using LengthBounds = std::map<Variable, std::uint64_t>;

}  // namespace pathfinder::query::optimiser
