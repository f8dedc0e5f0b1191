// The expressions that have local variables.

#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Expression;

Expression lambda(Variable local, Expression body) {
  const support::Place place = body.place;
  return {.kind = Expression::Kind::kLambda,
          .variable = local,
          .arguments = operands_of(std::move(body)),
          .place = place};
}

/// It may hide an outer variable.
Variable declare_local(const ast::Name& name, Type type, Scope& body) {
  const Variable local = body.statement().declare(name.text);
  body.set(name.text, {variable(local, name.place), type});
  return local;
}

Typed translate_reduce(const ast::Expression& reduce, const Scope& scope, Scope& body) {
  if (reduce.names[0].text == reduce.names[1].text) {
    scope.statement().fail(reduce.names[1].place, "the item has the name of the accumulator",
                           "give it another name");
  }
  Typed initial = translate(reduce.operands[0], scope);
  Typed list = translate_as(reduce.operands[1], Type::kList, scope);
  const Variable accumulator = declare_local(reduce.names[0], Type::kAny, body);
  const Variable item = declare_local(reduce.names[1], list.item, body);
  Typed step = translate(reduce.operands[2], body);
  CommonType result;
  result.add(initial);
  result.add(step);
  return result.of(graph_call("reduce", reduce.place, std::move(initial.expression),
                              std::move(list.expression),
                              lambda(accumulator, lambda(item, std::move(step.expression)))));
}

}  // namespace

Expression with_value(Typed value, const Scope& scope,
                      const std::function<Expression(const Typed&)>& use) {
  if (value.expression.kind == Expression::Kind::kVariable) return use(value);
  const support::Place place = value.expression.place;
  const Variable local = scope.statement().hidden("value");
  Expression computed = std::exchange(value.expression, variable(local, place));
  return graph_call("let", place, std::move(computed), lambda(local, use(value)));
}

Typed translate_iteration(const ast::Expression& expression, const Scope& scope) {
  Scope body = scope;
  body.is_in_lambda = true;
  if (expression.kind == ast::Expression::Kind::kReduce)
    return translate_reduce(expression, scope, body);

  Typed list = translate_as(expression.operands[0], Type::kList, scope);
  const Variable item = declare_local(expression.names[0], list.item, body);
  Expression condition = lambda(item, translate_condition(expression.operands[1], body));
  if (expression.kind == ast::Expression::Kind::kQuantifier) {
    return {graph_call(expression.text, expression.place, std::move(list.expression),
                       std::move(condition)),
            Type::kBoolean};
  }
  Typed value = translate(expression.operands[2], body);
  return {graph_call("comprehension", expression.place, std::move(list.expression),
                     std::move(condition), lambda(item, std::move(value.expression))),
          Type::kList, value.type == Type::kNull ? Type::kAny : value.type};
}

Expression apply_to_items(const std::string& function, Expression list, support::Place place,
                          const Scope& scope) {
  const Variable item = scope.statement().hidden("item");
  return graph_call("comprehension", place, std::move(list), lambda(item, boolean(true, place)),
                    lambda(item, call(function, {variable(item, place)}, place)));
}

}  // namespace pathfinder::gql::translate
