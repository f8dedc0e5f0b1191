// The operators, and the types of their results.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Builtin;
using algebra::Expression;

/// Each takes a level of nesting.
constexpr std::size_t kMostRandomLinks = 16;

/// These take any operands, and give null for those that they cannot compare.
constexpr auto kRelations = std::to_array<std::pair<std::string_view, Builtin>>({
    {"<", Builtin::kGraphLess},
    {"<=", Builtin::kGraphLessOrEqual},
    {">", Builtin::kGraphGreater},
    {">=", Builtin::kGraphGreaterOrEqual},
    {"STARTS WITH", Builtin::kGraphStartsWith},
    {"ENDS WITH", Builtin::kGraphEndsWith},
    {"CONTAINS", Builtin::kGraphContains},
});

bool is_random(const ast::Expression& call) {
  return call.text == "rand" || call.text == "randomuuid";
}

/// The first comparison after the one at `from` that shares a random operand with the one before,
/// as in `0.2 < rand() < 0.5`; or the number of comparisons.
std::size_t next_random_link(const ast::Expression& chain, std::size_t from) {
  for (std::size_t i = from + 1; i < chain.operands.size(); ++i) {
    const std::vector<ast::Expression>& left = chain.operands[i - 1].operands;
    const std::vector<ast::Expression>& right = chain.operands[i].operands;
    if (left.size() == 2 && right.size() == 2 && left[1].place.offset == right[0].place.offset &&
        find_call(right[0], is_random) != nullptr)
      return i;
  }
  return chain.operands.size();
}

std::vector<Expression> conditions_of(const ast::Expression& expression, const Scope& scope) {
  std::vector<Expression> conditions;
  conditions.reserve(expression.operands.size());
  for (const ast::Expression& operand : expression.operands)
    conditions.push_back(translate_condition(operand, scope));
  return conditions;
}

/// `scope` has the values of the `bound` random links up to the operand `from`.
Expression conjunction(const ast::Expression& chain, const Scope& scope, std::size_t from = 0,
                       std::size_t bound = 0) {
  const std::size_t next = next_random_link(chain, from);
  if (next == chain.operands.size())
    return connect(Builtin::kAnd, conditions_of(chain, scope), chain.place);
  const ast::Expression& link = chain.operands[next].operands[0];
  if (bound == kMostRandomLinks) {
    scope.statement().fail(
        link.place,
        fmt::format("a chain of comparisons has more than {} random values", kMostRandomLinks),
        "name them with WITH");
  }
  return with_value(translate(link, scope), scope, [&](const Typed& value) {
    Scope inner = scope;
    inner.hook = [&](const ast::Expression& part, const Scope& where) -> std::optional<Typed> {
      if (part.place.offset == link.place.offset && part.place.size == link.place.size)
        return value;
      return scope.hook ? scope.hook(part, where) : std::nullopt;
    };
    return conjunction(chain, inner, next, bound + 1);
  });
}

Expression condition_of(const ast::Expression& expression, const Scope& scope) {
  const std::string& symbol = expression.text;
  const std::vector<ast::Expression>& operands = expression.operands;
  const support::Place place = expression.place;
  if (symbol == "AND") return conjunction(expression, scope);
  if (symbol == "OR") return connect(Builtin::kOr, conditions_of(expression, scope), place);
  if (symbol == "XOR")
    return call(algebra::graph_function("xor"), conditions_of(expression, scope), place);
  if (symbol == "NOT") return negation(translate_condition(operands[0], scope), place);

  Typed a = translate(operands[0], scope);
  if (symbol == "IS NULL") return negation(is_not_null(std::move(a), place), place);
  Typed b = translate(operands[1], scope);
  if (symbol == "=") return are_equal(std::move(a), std::move(b), place);
  if (symbol == "<>") return negation(are_equal(std::move(a), std::move(b), place), place);
  if (symbol == "=~") {
    b = checked(std::move(b), Type::kString, operands[1].place, scope);
    return graph_call("=~", place, std::move(a.expression), std::move(b.expression));
  }
  if (symbol == "IN") {
    require(b, Type::kList, operands[1].place, scope);
    return builtin_call(Builtin::kGraphIn, place, std::move(a.expression), std::move(b.expression));
  }
  const auto* relation =
      std::ranges::find(kRelations, symbol, &std::pair<std::string_view, Builtin>::first);
  PATHFINDER_CHECK(relation != kRelations.end());
  return builtin_call(relation->second, place, std::move(a.expression), std::move(b.expression));
}

/// Empty if the operator takes no such operands.
std::optional<Type> result_of(std::string_view symbol, Type a, Type b) {
  const auto either = [&](Type type) { return a == type || b == type; };
  if (symbol == "^") return Type::kFloat;
  if (either(Type::kNull)) return Type::kNull;
  if (symbol == "||") {
    if (either(Type::kAny)) return a == Type::kAny ? b : a;
    return a == b ? std::optional(a) : std::nullopt;
  }
  if (symbol == "+" && either(Type::kList)) return Type::kList;
  if (either(Type::kAny)) return Type::kAny;
  if (kNumbers.has(a) && kNumbers.has(b)) return a == b ? a : Type::kFloat;
  if (!kScalars.has(a) || !kScalars.has(b)) return {};
  if (either(Type::kString)) return Type::kString;
  if (either(Type::kBoolean)) return {};
  const bool fits = symbol == "*" ? a != b : symbol == "/" ? kNumbers.has(b) : a == b;
  return fits ? std::optional(Type::kTemporal) : std::nullopt;
}

TypeSet operand_types(std::string_view symbol, std::size_t count) {
  if (symbol == "+" && count == 2) return Type::kAny;
  if (symbol == "||") return kSequences;
  return symbol == "%" || symbol == "^" ? kNumbers : kNumbers | Type::kTemporal;
}

Typed translate_arithmetic(const ast::Expression& expression, const Scope& scope) {
  const std::string& symbol = expression.text;
  const TypeSet wanted = operand_types(symbol, expression.operands.size());
  Typed a = translate_as(expression.operands[0], wanted, scope);
  if (expression.operands.size() == 1)
    return {graph_call(symbol, expression.place, std::move(a.expression)), a.type};
  Typed b = translate_as(expression.operands[1], wanted, scope);
  const std::optional<Type> type = result_of(symbol, a.type, b.type);
  if (!type) {
    scope.statement().fail(
        expression.place,
        fmt::format("{} cannot take {} and {}", symbol, describe(a.type), describe(b.type)),
        "convert one of them, as with toString(), toInteger() or duration()");
  }
  CommonType items;
  items.add(a);
  items.add(b);
  Typed result = items.of(
      graph_call(symbol, expression.place, std::move(a.expression), std::move(b.expression)));
  result.type = *type;
  return result;
}

}  // namespace

Expression negation(Expression condition, support::Place place) {
  if (calls(condition, Builtin::kNot)) return std::move(condition.arguments[0]);
  return builtin_call(Builtin::kNot, place, std::move(condition));
}

Expression is_not_null(Typed value, support::Place place) {
  return builtin_call(Builtin::kBound, place, witness_of(std::move(value)));
}

Expression are_equal(Typed a, Typed b, support::Place place) {
  if (a.is_never_null && b.is_never_null && part_of(a, EdgePart::kType) != nullptr &&
      part_of(b, EdgePart::kType) != nullptr) {
    std::vector<Expression> tests;
    for (const EdgePart part :
         {EdgePart::kReifier, EdgePart::kStart, EdgePart::kEnd, EdgePart::kType})
      tests.push_back(
          builtin_call(Builtin::kSameTerm, place, *part_of(a, part), *part_of(b, part)));
    return connect(Builtin::kAnd, std::move(tests), place);
  }
  const bool are_nodes = a.type == Type::kNode && b.type == Type::kNode;
  return builtin_call(are_nodes ? Builtin::kSameTerm : Builtin::kGraphEqual, place,
                      std::move(a.expression), std::move(b.expression));
}

Typed translate_operator(const ast::Expression& expression, const Scope& scope) {
  const std::string& symbol = expression.text;
  if (symbol.find_first_not_of("+-*/%^|") == std::string::npos)
    return translate_arithmetic(expression, scope);
  return {condition_of(expression, scope), Type::kBoolean};
}

}  // namespace pathfinder::gql::translate
