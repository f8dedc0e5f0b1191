#pragma once

#include <cstdint>
#include <functional>
#include <memory_resource>
#include <span>
#include <utility>
#include <vector>

#include "query/functions/node.hpp"

/// Short cuts that evaluate an expression for many rows at once, mostly from ids alone.
///
/// The functions in builtins/ define what an expression means. A kernel decides only the rows for
/// which it is sure of their result, and sure that they would give no warning. Every other row is
/// left to them, for the whole expression, so nothing observable depends on a kernel.
namespace pathfinder::query::functions::kernels {

/// Ascending indexes into a batch.
using Rows = std::span<const std::uint32_t>;

/// Stands for the value of a row that is left to the functions. It counts as loose.
inline constexpr TermId kUndecided{~std::uint64_t{0}};

inline constexpr TermId kTrue = rdf_store::boolean_id(true);
inline constexpr TermId kFalse = rdf_store::boolean_id(false);

/// Gives a column that has, at each of the rows, a term, kNoTerm for an error, or kUndecided. It is
/// valid until the next call. An empty kernel stands for one that would decide nothing.
using Kernel = std::function<const TermId*(Batch, Rows)>;

/// Room for something of each row of any batch.
template <typename T>
std::pmr::vector<T> make_column(FunctionState& context, T value = {}) {
  return std::pmr::vector<T>(kMostBatchRows, value, &context.budget);
}

constexpr bool are_inline_integers(TermId a, TermId b) noexcept {
  return tag_of(a) == rdf_store::TermTag::kInteger && tag_of(b) == rdf_store::TermTag::kInteger;
}

/// The value of a function that needs all its operands, if these two are not of its usual kind.
constexpr TermId error_or_undecided(TermId a, TermId b) noexcept {
  const bool is_error = (a == kNoTerm || b == kNoTerm) && a != kUndecided && b != kUndecided;
  return is_error ? kNoTerm : kUndecided;
}

/// Applies `function` to each value of `operand`, which may be kUndecided.
template <typename Function>
Kernel map(Kernel operand, FunctionState& context, Function function) {
  if (!operand) return {};
  return [operand = std::move(operand), function = std::move(function),
          column = make_column<TermId>(context)](Batch batch, Rows rows) mutable {
    const TermId* values = operand(batch, rows);
    TermId* out = column.data();
    for (const std::uint32_t row : rows) out[row] = function(values[row]);
    return out;
  };
}

/// The same for two operands.
template <typename Function>
Kernel map(Kernel left, Kernel right, FunctionState& context, Function function) {
  if (!left || !right) return {};
  return [left = std::move(left), right = std::move(right), function,
          column = make_column<TermId>(context)](Batch batch, Rows rows) mutable {
    const TermId* a = left(batch, rows);
    const TermId* b = right(batch, rows);
    TermId* out = column.data();
    for (const std::uint32_t row : rows) out[row] = function(a[row], b[row]);
    return out;
  };
}

/// Makes the kernel of one expression.
class Compiler {
 public:
  explicit Compiler(FunctionState& context) noexcept : context(context) {}

  /// The kernel does not refer to `node`.
  Kernel compile(const Node& node, Need need = Need::kValue);

  /// The value of a node that is the same for all rows, if it has been worked out and is no list
  /// or map; else null. Valid until another term is decoded.
  const Value* constant(const Node& node);

  /// Whether a function of constants had no value yet, so that a later try may do better.
  [[nodiscard]] bool met_unevaluated_constant() const noexcept { return met_unevaluated_; }

  FunctionState& context;

 private:
  Kernel leaf(const Node& node);

  std::size_t nodes_ = 0;
  bool met_unevaluated_ = false;
};

// The kernels of calls. Each needs a call of a function that it is named for, of either language.

Kernel connective(const Node& call, Need need, Compiler& compiler);
Kernel negation(const Node& call, Compiler& compiler);
Kernel bound(const Node& call, Compiler& compiler);

Kernel ordering(const Node& call, Compiler& compiler);
/// `=` and `!=`.
Kernel equality(const Node& call, Need need, Compiler& compiler);
Kernel same_term(const Node& call, Compiler& compiler);
/// IN and NOT IN.
Kernel membership(const Node& call, Need need, Compiler& compiler);

/// Cypher's IN.
Kernel list_membership(const Node& call, Compiler& compiler);
Kernel arithmetic(const Node& call, Compiler& compiler);
Kernel date_part(const Node& call, Compiler& compiler);

/// CONTAINS, STRSTARTS and STRENDS.
Kernel substring_test(const Node& call, Compiler& compiler);
Kernel regex_test(const Node& call, Compiler& compiler);
Kernel property(const Node& call, Compiler& compiler);
Kernel has_property(const Node& call, Compiler& compiler);
Kernel has_label(const Node& call, Compiler& compiler);
Kernel edge(const Node& call, Compiler& compiler);

}  // namespace pathfinder::query::functions::kernels
