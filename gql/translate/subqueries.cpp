#include <fmt/format.h>

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/clauses.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Expression;
using Kind = ast::Expression::Kind;

Block block_inside(const Scope& scope) {
  Block block{{}, scope, scope.entries()};
  block.scope.hook = nullptr;
  block.scope.is_in_lambda = false;
  return block;
}

Expression reading(Expression::Kind kind, Block block, Variable result, support::Place place) {
  return {.kind = kind,
          .variable = result,
          .pattern = std::make_shared<const algebra::Group>(std::move(block.group)),
          .place = place};
}

Expression aggregated(algebra::Aggregate aggregate, Block block, support::Place place) {
  const Variable result = block.scope.statement().hidden("value");
  aggregate.result = result;
  aggregate.place = place;
  nest({.grouped = true, .aggregates = {std::move(aggregate)}, .projection = {result}}, place,
       block);
  return reading(Expression::Kind::kSubquery, std::move(block), result, place);
}

Typed collected(const Typed& item, Block block, support::Place place) {
  const auto collect = [&](Expression argument) {
    return aggregated(
        {.function = algebra::Aggregate::Function::kCollect, .argument = std::move(argument)},
        std::move(block), place);
  };
  if (item.is_never_null) return {collect(item.expression), Type::kList, item.type, true};
  // The aggregate leaves out nulls, so each item goes through it in a list of its own.
  const Variable boxed = block.scope.statement().hidden("item");
  const auto lambda = [&](Expression body) {
    return Expression{
        .kind = Expression::Kind::kLambda, .variable = boxed, .arguments = {std::move(body)}};
  };
  Expression boxes = collect(call(algebra::Builtin::kList, {item.expression}, place));
  return {call(algebra::graph_function("comprehension"),
               {std::move(boxes), lambda(boolean(true)),
                lambda(call(algebra::graph_function("head"), {variable(boxed)}))},
               place),
          Type::kList, item.type, true};
}

Typed bare_pattern(const ast::Expression& expression, const Scope& scope) {
  ast::Match match = std::get<ast::Match>(expression.query->parts[0].branches[0][0].value);
  ast::PathPattern& pattern = match.patterns[0];
  ast::for_each_element(pattern.elements, [&](const ast::PathElement& element) {
    const std::optional<ast::Name>& name = variable_of(element);
    if (!name || scope.find(name->text) != nullptr) return;
    scope.statement().fail(name->place,
                           fmt::format("a pattern in an expression cannot declare the variable {}",
                                       support::excerpt(name->text)),
                           "leave the name out, or put the pattern in EXISTS { ... }");
  });
  Block block = block_inside(scope);
  if (!pattern.is_function) {
    add_match(match, block);
    return {reading(Expression::Kind::kExists, std::move(block), {}, expression.place),
            Type::kBoolean, Type::kAny, true};
  }
  const std::string name = fmt::format(".path{}", scope.statement().variable_count());
  pattern.variable = {name, expression.place};
  add_match(match, block);
  const Typed path = *block.scope.find(name);
  if (pattern.mode.selector == pathmodes::Selector::kShortestGroups)
    return collected(path, std::move(block), expression.place);
  return {reading(Expression::Kind::kSubquery, std::move(block), path.expression.variable,
                  expression.place),
          Type::kPath};
}

}  // namespace

Typed translate_subquery(const ast::Expression& expression, const Scope& scope) {
  if (expression.kind == Kind::kPattern) return bare_pattern(expression, scope);
  const support::Place place = expression.place;
  Block block = block_inside(scope);
  const bool returns = add_query(*expression.query, block);
  if (expression.kind == Kind::kExists) {
    return {reading(Expression::Kind::kExists, std::move(block), {}, place), Type::kBoolean,
            Type::kAny, true};
  }
  if (expression.kind == Kind::kCount)
    return {aggregated({}, std::move(block), place), Type::kInteger, Type::kAny, true};
  if (!returns || block.scope.entries().size() != 1) {
    scope.statement().fail(place, "this subquery must return one column",
                           "end it with RETURN and one item");
  }
  const Typed item = block.scope.entries()[0].value;
  return collected(item, std::move(block), place);
}

}  // namespace pathfinder::gql::translate
