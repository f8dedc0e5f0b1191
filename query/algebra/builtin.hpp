#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "query/algebra/expression.hpp"

namespace pathfinder::query::algebra {

/// The functions whose meaning the optimiser or a column kernel relies on.
enum class Builtin : std::uint8_t {
  kOr,
  kAnd,
  kNot,
  kEqual,
  kNotEqual,
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual,
  kIn,
  kNotIn,
  kSameTerm,
  kBound,
  kAdd,
  kSubtract,
  kMultiply,
  kStr,
  kLowerCase,
  kUpperCase,
  kContains,
  kStartsWith,
  kEndsWith,
  kRegex,
  kYear,
  kMonth,
  kDay,
  kPathLength,
  kPathDegree,
  kOther  ///< any other function, or no call at all
};

/// As in Expression::function. Needs one other than kOther.
[[nodiscard]] std::string_view name_of(Builtin builtin) noexcept;

[[nodiscard]] Builtin builtin_of(const Expression& expression) noexcept;

[[nodiscard]] inline bool calls(const Expression& expression, Builtin builtin) noexcept {
  return expression.kind == Expression::Kind::kCall && expression.function == name_of(builtin);
}

/// The variable, if the expression is that function of just one variable.
[[nodiscard]] inline std::optional<Variable> argument_of(const Expression& expression,
                                                         Builtin builtin) noexcept {
  const bool is_so = calls(expression, builtin) && expression.arguments.size() == 1 &&
                     expression.arguments[0].kind == Expression::Kind::kVariable;
  return is_so ? std::optional(expression.arguments[0].variable) : std::nullopt;
}

}  // namespace pathfinder::query::algebra
