#pragma once

#include <cstdint>
#include <optional>

#include "query/algebra/builtin.hpp"
#include "query/algebra/pattern.hpp"
#include "query/functions/xsd/number.hpp"

namespace pathfinder::query::optimiser {

/// The value of a numeral, with or without a minus before it.
std::optional<functions::xsd::Number> number_in(const algebra::Expression& expression);

/// As `builtin_of`, but SPARQL's comparison for Cypher's, as the two agree on numbers.
algebra::Builtin numeric_builtin_of(const algebra::Expression& expression);

struct LengthBound {
  Variable path{};
  std::uint64_t most = 0;
  /// Every path within the bound passes the condition. False where that is hard to tell.
  bool exact = false;
};

/// If `condition`, a filter of `group`, bounds `path:length` of a variable from above: by comparing
/// it with numbers, under any nesting of `&&`, `||` and `!`. The length may have been given a name
/// by a BIND of the group. Of several paths that it bounds, this gives the first.
std::optional<LengthBound> length_bound(const algebra::Expression& condition,
                                        const algebra::Group& group);

}  // namespace pathfinder::query::optimiser
