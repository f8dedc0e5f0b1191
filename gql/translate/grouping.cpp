#include "gql/translate/grouping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"

namespace pathfinder::gql::translate {
namespace {

using Kind = ast::Expression::Kind;

bool is_property_of_variable(const ast::Expression& expression) {
  return expression.kind == Kind::kProperty && expression.operands[0].kind == Kind::kVariable;
}

/// Whether a variable of the expression is another one in `inner`, as that of a comprehension is.
bool is_shadowed(const ast::Expression& expression, const Scope& outer, const Scope& inner) {
  return inner.is_in_lambda && ast::any_part(expression, [&](const ast::Expression& part) {
           const Typed* seen = part.kind == Kind::kVariable ? inner.find(part.text) : nullptr;
           const Typed* before = seen != nullptr ? outer.find(part.text) : nullptr;
           return seen != nullptr &&
                  (before == nullptr || !is_same(before->expression, seen->expression));
         });
}

}  // namespace

Typed Grouping::add_key(Typed value, std::string_view name) {
  auto key = std::ranges::find_if(select_.group_keys, [&](const algebra::Bind& each) {
    return is_same(each.expression, value.expression);
  });
  if (key == select_.group_keys.end()) {
    const bool is_variable = value.expression.kind == algebra::Expression::Kind::kVariable;
    key = select_.group_keys.insert(
        key, {value.expression,
              is_variable ? value.expression.variable : rows_.statement().declare(name)});
  }
  value.expression = variable(key->variable, value.expression.place);
  value.cost.reset();
  return value;
}

void Grouping::name(const ast::Expression& written, Typed value) {
  known_.push_back({&written, std::move(value)});
}

const Typed* Grouping::find(const ast::Expression& expression) const {
  const auto known = std::ranges::find_if(known_, [&](const Known& each) {
    return ast::is_same(*each.written, expression, *rows_.statement().script.source);
  });
  return known == known_.end() ? nullptr : &known->value;
}

void Grouping::prepare(Scope& scope, const ast::Expression& expression, Stage stage) {
  for (const auto& [written, value] : known_) {
    if (written->kind == Kind::kVariable && scope.find(written->text) == nullptr)
      scope.set(written->text, value);
  }
  const bool takes_any_key = keys_are_listed || !ast::any_part(expression, is_aggregate);
  scope.hook = [this, outer = scope, takes_any_key, stage](
                   const ast::Expression& part, const Scope& inner) -> std::optional<Typed> {
    if (is_aggregate(part)) return aggregate(part, inner, stage);
    if (part.kind == Kind::kVariable) {
      if (inner.find(part.text) != nullptr || rows_.find(part.text) == nullptr) return {};
      rows_.statement().fail(
          part.place,
          fmt::format("{} has no single value here, as the rows are {}",
                      support::excerpt(part.text), select_.grouped ? "grouped" : "distinct"),
          "list it, or the property that you read, as an item of its own");
    }
    const Typed* key = takes_any_key || is_property_of_variable(part) ? find(part) : nullptr;
    return key != nullptr && !is_shadowed(part, outer, inner) ? std::optional(*key) : std::nullopt;
  };
}

Typed Grouping::aggregate(const ast::Expression& call, const Scope& scope, Stage stage) {
  Statement& statement = rows_.statement();
  if (scope.is_in_lambda) {
    statement.fail(call.place, "an aggregate cannot stand in the body of a comprehension",
                   "compute it in a WITH before");
  }
  if (const Typed* known = find(call)) return *known;
  if (stage == Stage::kAfter) {
    statement.fail(call.place, "this aggregate is not among the items",
                   "add it to them under a name, and use the name here");
  }
  auto [aggregate, result] = translate_aggregate(call, rows_).value();
  aggregate.result = statement.hidden(call.text);
  result.expression = variable(aggregate.result, call.place);
  select_.aggregates.push_back(std::move(aggregate));
  name(call, result);
  return result;
}

}  // namespace pathfinder::gql::translate
