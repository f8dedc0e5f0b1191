#pragma once

#include <cstdint>
#include <optional>
#include <string>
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
  // Those of property graphs, where an unbound value is null and a wrong type fails the query.
  kGraphEqual,  ///< `<>` is kNot of it
  kGraphLess,
  kGraphLessOrEqual,
  kGraphGreater,
  kGraphGreaterOrEqual,
  kGraphIn,  ///< of a value and a list
  kGraphAdd,
  kGraphSubtract,
  kGraphMultiply,
  kGraphStartsWith,
  kGraphEndsWith,
  kGraphContains,
  kList,  ///< of its items
  /// Of a node, an edge or EdgeMatch::reifier, and the IRI of a key. It checks no type.
  kProperty,
  kHasProperty,  ///< of the same and a value: whether that equals the property or one of its
                 ///< triples
  kHasLabel,     ///< of a node or an edge, and the IRI of a label or a type
  kElementId,
  kEdge,  ///< the edge with this start, type, end and EdgeMatch::reifier
  kOther  ///< any other function, or no call at all
};

/// As in Expression::function, for a function of property graphs. No IRI has such a name.
[[nodiscard]] inline std::string graph_function(std::string_view name) {
  return std::string("pg ").append(name);
}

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
