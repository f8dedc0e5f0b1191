#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/expression.hpp"

namespace pathfinder::gql::translate {

namespace algebra = query::algebra;
using query::Variable;

/// What the text alone tells of a value. Any of these may also be null.
enum class Type : std::uint8_t {
  kAny,
  kNull,
  kBoolean,
  kInteger,
  kFloat,
  kString,
  kTemporal,
  kList,
  kMap,
  kNode,
  kEdge,
  kPath,
};

/// With its article, for a message: "a node".
[[nodiscard]] std::string_view describe(Type type) noexcept;

/// A translated expression.
struct Typed {
  algebra::Expression expression;
  Type type = Type::kAny;
  Type item = Type::kAny;  ///< of a list
  bool is_never_null = false;
  std::optional<Variable> cost{};  ///< of a path whose pattern has a COST, while rows hold the sum
};

[[nodiscard]] algebra::Expression variable(Variable variable, support::Place place = {});
[[nodiscard]] algebra::Expression constant(rdf_store::Term term, support::Place place = {});
[[nodiscard]] algebra::Expression integer(std::int64_t value, support::Place place = {});
[[nodiscard]] algebra::Expression boolean(bool value, support::Place place = {});
[[nodiscard]] algebra::Expression null(support::Place place = {});
/// `function` is as in algebra::Expression.
[[nodiscard]] algebra::Expression call(std::string function,
                                       std::vector<algebra::Expression> arguments,
                                       support::Place place = {});
[[nodiscard]] algebra::Expression call(algebra::Builtin function,
                                       std::vector<algebra::Expression> arguments,
                                       support::Place place = {});
/// Joins any number of operands by kAnd or kOr.
[[nodiscard]] algebra::Expression connect(algebra::Builtin connective,
                                          std::vector<algebra::Expression> operands,
                                          support::Place place = {});

/// Whether two expressions are the same but for their places.
[[nodiscard]] bool is_same(const algebra::Expression& a, const algebra::Expression& b);

}  // namespace pathfinder::gql::translate
