#include "gql/translate/expressions.hpp"

#include "gql/translate/clauses.hpp"
#include "gql/translate/expressions/parts.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Expression;
using Kind = ast::Expression::Kind;

Typed translate_list(const ast::Expression& list, const Scope& scope) {
  CommonType common;
  std::vector<Expression> items;
  items.reserve(list.operands.size());
  for (const ast::Expression& operand : list.operands) {
    Typed item = translate(operand, scope);
    common.add(item);
    items.push_back(std::move(item.expression));
  }
  return {call(algebra::Builtin::kList, std::move(items), list.place), Type::kList,
          common.type() == Type::kNull ? Type::kAny : common.type()};
}

Typed translate_map(const ast::Expression& map, const Scope& scope) {
  std::vector<Expression> entries;
  entries.reserve(2 * map.names.size());
  // The first operand of a projection is what it projects.
  auto value = map.operands.end() - std::ssize(map.names);
  for (const ast::Name& key : map.names) {
    entries.push_back(string_constant(key.text, key.place));
    entries.push_back(translate(*value++, scope).expression);
  }
  return {call(algebra::graph_function("map"), std::move(entries), map.place), Type::kMap};
}

Typed translate_index(const ast::Expression& index, const Scope& scope) {
  Typed owner = translate_as(index.operands[0], kRecords | Type::kList, scope);
  const bool is_list = owner.type == Type::kList;
  const TypeSet wanted = is_list                    ? Type::kInteger
                         : kRecords.has(owner.type) ? TypeSet(Type::kString)
                                                    : Type::kAny;
  return {graph_call(is_list ? "listIndex" : "index", index.place, std::move(owner.expression),
                     translate_as(index.operands[1], wanted, scope).expression),
          is_list ? owner.item : Type::kAny};
}

Typed translate_slice(const ast::Expression& slice, const Scope& scope) {
  Typed list = translate_as(slice.operands[0], Type::kList, scope);
  Typed from = translate_as(slice.operands[1], Type::kInteger, scope);
  Typed to = translate_as(slice.operands[2], Type::kInteger, scope);
  return {graph_call("slice", slice.place, std::move(list.expression), std::move(from.expression),
                     std::move(to.expression)),
          Type::kList, list.item};
}

/// One call takes all the branches, so that a long CASE is wide rather than deep.
Typed translate_case(const ast::Expression& choice, const Scope& scope) {
  CommonType type;
  const auto branches = [&](const Typed* subject) {
    std::vector<Expression> parts;
    const std::size_t first = subject != nullptr ? 1 : 0;
    for (std::size_t i = first; i < choice.operands.size(); ++i) {
      const ast::Expression& operand = choice.operands[i];
      if ((i - first) % 2 == 1 || i + 1 == choice.operands.size()) {
        Typed result = translate(operand, scope);
        type.add(result);
        parts.push_back(std::move(result.expression));
      } else if (subject != nullptr) {
        parts.push_back(are_equal(*subject, translate(operand, scope), operand.place));
      } else {
        parts.push_back(translate_condition(operand, scope));
      }
    }
    return call(algebra::graph_function("case"), std::move(parts), choice.place);
  };
  if (choice.kind == Kind::kCase) return type.of(branches(nullptr));
  return type.of(with_value(translate(choice.operands[0], scope), scope,
                            [&](const Typed& subject) { return branches(&subject); }));
}

/// Also takes a bare pattern.
Typed translate_any(const ast::Expression& expression, const Scope& scope) {
  if (scope.hook) {
    if (std::optional<Typed> given = scope.hook(expression, scope)) return std::move(*given);
  }
  switch (expression.kind) {
    case Kind::kNull:
    case Kind::kBoolean:
    case Kind::kInteger:
    case Kind::kFloat:
    case Kind::kString:
      return translate_literal(expression);
    case Kind::kVariable:
      return translate_variable(expression, scope);
    case Kind::kParameter:
      return translate_parameter(expression, scope);
    case Kind::kList:
      return translate_list(expression, scope);
    case Kind::kMap:
      return translate_map(expression, scope);
    case Kind::kMapProjection:
      return project(translate_as(expression.operands[0], kRecords, scope),
                     translate_map(expression, scope).expression, expression.text == "*", scope);
    case Kind::kProperty:
      return property_of(translate_as(expression.operands[0], kRecords | Type::kTemporal, scope),
                         expression.names[0], expression.place, scope);
    case Kind::kIndex:
      return translate_index(expression, scope);
    case Kind::kSlice:
      return translate_slice(expression, scope);
    case Kind::kOperator:
      return translate_operator(expression, scope);
    case Kind::kCall:
      return translate_call(expression, scope);
    case Kind::kCase:
    case Kind::kCaseOf:
      return translate_case(expression, scope);
    case Kind::kHasLabels:
      return {has_labels(translate_as(expression.operands[0], kElements, scope), *expression.labels,
                         scope),
              Type::kBoolean};
    case Kind::kComprehension:
    case Kind::kQuantifier:
    case Kind::kReduce:
      return translate_iteration(expression, scope);
    case Kind::kPattern:
    case Kind::kExists:
    case Kind::kCount:
    case Kind::kCollect:
      break;
  }
  return translate_subquery(expression, scope);
}

}  // namespace

Typed translate(const ast::Expression& expression, const Scope& scope) {
  Typed value = translate_any(expression, scope);
  if (expression.kind == Kind::kPattern && value.type == Type::kBoolean) {
    scope.statement().fail(expression.place, "a bare pattern can stand only as a condition",
                           "write EXISTS { pattern }, COUNT { pattern } or [pattern | value]");
  }
  return value;
}

Expression translate_condition(const ast::Expression& expression, const Scope& scope) {
  return checked(translate_any(expression, scope), Type::kBoolean, expression.place, scope)
      .expression;
}

}  // namespace pathfinder::gql::translate
