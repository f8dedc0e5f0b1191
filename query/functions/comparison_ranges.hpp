#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/expression.hpp"
#include "query/functions/evaluator.hpp"
#include "rdf_store/inline_value.hpp"

/// A comparison with a constant as ranges of ids, so that it needs no value to be decoded.
namespace pathfinder::query::functions {

class Value;

enum class Comparison : std::uint8_t { kLess, kLessOrEqual, kEqual, kGreaterOrEqual, kGreater };

/// Of SPARQL's operators and Cypher's, which agree on all ids that ComparisonRanges decides. Empty
/// for any other function, `!=` included.
std::optional<Comparison> comparison_of(algebra::Builtin builtin) noexcept;

/// What holds of `b` and `a` when `comparison` holds of `a` and `b`.
constexpr Comparison mirrored(Comparison comparison) noexcept {
  return static_cast<Comparison>(static_cast<int>(Comparison::kGreater) -
                                 static_cast<int>(comparison));
}

/// Whether it holds of two values, the first of which is less (-1), equal (0) or greater (1).
constexpr bool holds(Comparison comparison, int sign) noexcept {
  if (sign == 0) return comparison != Comparison::kLess && comparison != Comparison::kGreater;
  return sign < 0 ? comparison < Comparison::kEqual : comparison > Comparison::kEqual;
}

/// The ids for which a comparison is true, and those for which it is false. Each list is sorted
/// and disjoint, and no range spans two InlineKinds.
///
/// An id in neither is undecided: it is not inline, or the comparison may be an error or may warn.
struct ComparisonRanges {
  std::vector<rdf_store::IdRange> passing;  ///< at most one for each kind
  std::vector<rdf_store::IdRange> failing;
};

/// For `?x <comparison> constant`. It takes a few hundred comparisons of values.
ComparisonRanges comparison_ranges(Comparison comparison, TermId constant,
                                   Environment& environment);
/// The same for a constant that is decoded.
ComparisonRanges comparison_ranges(Comparison comparison, const Value& constant,
                                   FunctionState& context);

/// `variable <comparison> constant`.
struct ConstantComparison {
  Variable variable;
  Comparison comparison;
  const rdf_store::Term* constant;  ///< points into the expression
};

/// Empty unless it compares a variable with a term that is written on either side of it.
std::optional<ConstantComparison> as_constant_comparison(const algebra::Expression& expression);

}  // namespace pathfinder::query::functions
