#pragma once

#include <array>
#include <optional>

#include "query/functions/comparison_ranges.hpp"
#include "query/functions/kernels/kernel.hpp"

/// What the kernels of the six comparison operators share.
namespace pathfinder::query::functions::kernels {

/// One of those operators.
struct Relation {
  Comparison comparison = Comparison::kEqual;
  bool negated = false;  ///< only for `!=`

  /// For a left operand that is less (-1), equal (0) or greater (1).
  [[nodiscard]] constexpr TermId outcome(int sign) const noexcept {
    return rdf_store::boolean_id(holds(comparison, sign) != negated);
  }
};

/// A call of one, turned round if need be so that a constant stands on the right.
struct Comparing {
  explicit Comparing(const Node& call);

  const Node* left;
  const Node* right;
  Relation relation;
};

// Each of these is empty if the operands are not of its shape.

/// Compares inline values with a constant number, date or truth value.
Kernel compare_by_ranges(const Comparing& call, Compiler& compiler);
/// Compares the text of a term, perhaps through STR, LCASE or UCASE, with a constant string.
Kernel compare_by_text(const Comparing& call, Compiler& compiler);

}  // namespace pathfinder::query::functions::kernels
