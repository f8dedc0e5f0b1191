// The calls of functions.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>

#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"
#include "gql/translate/expressions/signatures.hpp"
#include "support/spelling.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Builtin;
using algebra::Expression;

constexpr std::size_t kMany = std::numeric_limits<std::size_t>::max();
/// ALL_DIFFERENT compares each pair.
constexpr std::size_t kMostCompared = 64;

Typed coalesce(const ast::Expression& written, const Scope& scope) {
  CommonType type;
  std::vector<Expression> values;
  for (const ast::Expression& operand : written.operands) {
    Typed value = translate(operand, scope);
    type.add(value);
    values.push_back(std::move(value.expression));
  }
  return type.of(call("COALESCE", std::move(values), written.place));
}

Typed null_if(const ast::Expression& written, const Scope& scope) {
  Typed first = translate(written.operands[0], scope);
  CommonType type;
  type.add(first);
  return type.of(with_value(std::move(first), scope, [&](const Typed& value) {
    return graph_call("case", written.place,
                      are_equal(value, translate(written.operands[1], scope), written.place),
                      null(written.place), value.expression);
  }));
}

Typed property_exists(const ast::Expression& written, const Scope& scope) {
  const ast::Expression& key = written.operands[1];
  if (key.kind != ast::Expression::Kind::kVariable && key.kind != ast::Expression::Kind::kString)
    scope.statement().fail(key.place, "expected a key", "write it as in property_exists(n, name)");
  const auto test = [&](const Typed& owner) {
    const support::Place place = written.place;
    return graph_call("case", place, is_not_null(owner, place),
                      is_not_null(property_of(owner, {key.text, key.place}, place, scope), place),
                      null(place));
  };
  return {with_value(translate_as(written.operands[0], kElements, scope), scope, test),
          Type::kBoolean};
}

/// SAME and ALL_DIFFERENT.
template <bool Same>
Typed compare_elements(const ast::Expression& written, const Scope& scope) {
  std::vector<Typed> elements;
  std::vector<Expression> tests;
  for (const ast::Expression& operand : written.operands) {
    if (operand.kind != ast::Expression::Kind::kVariable)
      scope.statement().fail(operand.place, "expected a variable", "name the value with LET");
    Typed element = translate_as(operand, kElements, scope);
    for (const Typed& earlier : elements) {
      Expression test = are_equal(earlier, element, written.place);
      scope.statement().count_expression(test, written.place);
      tests.push_back(Same ? std::move(test) : negation(std::move(test), written.place));
    }
    if (!Same || elements.empty()) elements.push_back(std::move(element));
  }
  return {connect(Builtin::kAnd, std::move(tests), written.place), Type::kBoolean};
}

Typed cost(const ast::Expression& written, const Scope& scope) {
  const std::optional<Variable> sum = translate(written.operands[0], scope).cost;
  if (!sum) {
    scope.statement().fail(written.place, "cost() needs the variable of a path pattern with a COST",
                           "past DISTINCT, an aggregate or a write it is no longer known, so name "
                           "it before, as in WITH p, cost(p) AS total");
  }
  return {variable(*sum, written.place)};
}

/// A function that is no plain call.
struct SpecialForm {
  std::string_view name;
  std::size_t least;
  std::size_t most;
  Typed (*translate)(const ast::Expression&, const Scope&);
};

constexpr auto kSpecialForms = std::to_array<SpecialForm>({
    {"coalesce", 1, kMany, coalesce},
    {"cost", 1, 1, cost},
    {"nullif", 2, 2, null_if},
    {"property_exists", 2, 2, property_exists},
    {"same", 2, kMany, compare_elements<true>},
    {"all_different", 2, kMostCompared, compare_elements<false>},
});

std::string suggest_function(std::string_view name) {
  // The names that other languages, and older versions of Cypher, have.
  constexpr auto kSynonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"len", "size"},
      {"strlen", "size"},
      {"substr", "substring"},
      {"toint", "toInteger"},
      {"str", "toString"},
      {"rels", "relationships"},
      {"label", "labels"},
      {"ifnull", "coalesce"},
      {"now", "datetime"},
      {"pow", "power"},
      {"random", "rand"},
      {"average", "avg"},
  });
  std::string_view near = aggregate_near(name);
  for (const SpecialForm& form : kSpecialForms)
    if (near.empty() && support::within_one_slip(form.name, name)) near = form.name;
  for (const Signature& signature : signatures()) {
    if (near.empty() && signature.name.size() > 2 && support::within_one_slip(signature.name, name))
      near = signature.name;
  }
  for (const auto& [other, ours] : kSynonyms)
    if (other == name) near = ours;
  if (!near.empty()) return fmt::format("did you mean {}()?", near);
  if (name == "concat") return "join strings with +";
  return "use one of openCypher's functions; there are no plug-ins such as APOC, and no points";
}

[[noreturn]] void fail_unknown(const ast::Expression& written, const Scope& scope) {
  const Statement& statement = scope.statement();
  if (is_aggregate(written)) {
    statement.fail(written.place, fmt::format("the aggregate {}() cannot stand here", written.text),
                   "compute it as an item of WITH or RETURN, and use its name");
  }
  if (written.text == "prev") {
    statement.fail(written.place, "PREV can stand only in the WHILE of a quantified pattern",
                   "write it as in -[t WHILE t.day > PREV(t.day)]->+");
  }
  statement.fail(written.place,
                 fmt::format("there is no function {}()", support::excerpt(written.text)),
                 suggest_function(written.text));
}

/// A quicker form of a call with this one argument, or one that the optimiser knows.
std::optional<Expression> shortcut(const std::string& function, Typed& argument,
                                   support::Place place) {
  const auto is = [&](std::string_view name) { return function == algebra::graph_function(name); };
  Expression& value = argument.expression;
  if (is("length") && argument.type == Type::kPath)
    return builtin_call(Builtin::kPathLength, place, std::move(value));
  if (is("size") && argument.item == Type::kEdge &&
      value.function == algebra::graph_function("relationships"))
    return builtin_call(Builtin::kPathLength, place, std::move(value.arguments[0]));
  if (part_of(argument, EdgePart::kType) == nullptr) return {};
  if (is("type")) return graph_call("typeName", place, *part_of(argument, EdgePart::kType));
  if (is("startNode") && argument.is_never_null) return *part_of(argument, EdgePart::kStart);
  if (is("endNode") && argument.is_never_null) return *part_of(argument, EdgePart::kEnd);
  return {};
}

/// Adds what the first argument tells of the result.
void refine(Typed& result, const std::string& function, const Typed& first) {
  const auto is = [&](std::string_view name) { return function == algebra::graph_function(name); };
  if (is("head") || is("last")) result.type = first.item;
  if (is("abs") || is("reverse")) result.type = first.type;
  if (is("reverse") || is("tail")) result.item = first.item;
  // So `shortcut` never drops the check that it is a path.
  if (is("relationships") && first.type != Type::kPath) result.item = Type::kAny;
}

Typed plain_call(const ast::Expression& written, const Signature& signature, const Scope& scope) {
  const std::size_t most = signature.parameters.size();
  require_count(written, most - signature.optional, most, scope);
  Typed result{.type = signature.result, .item = signature.item};
  std::vector<Expression> arguments;
  for (std::size_t i = 0; i < written.operands.size(); ++i) {
    const ast::Expression& operand = written.operands[i];
    // The form is a bare word, such as NFC.
    if (signature.name == "normalize" && i == 1 &&
        operand.kind == ast::Expression::Kind::kVariable && scope.find(operand.text) == nullptr) {
      arguments.push_back(string_constant(operand.text, operand.place));
      continue;
    }
    Typed argument =
        checked(translate(operand, scope), signature.parameters[i], operand.place, scope);
    if (i == 0) refine(result, signature.function, argument);
    if (std::optional<Expression> quick = shortcut(signature.function, argument, written.place)) {
      result.expression = std::move(*quick);
      return result;
    }
    arguments.push_back(std::move(argument.expression));
  }
  result.expression =
      signature.is_for_items
          ? apply_to_items(signature.function, std::move(arguments[0]), written.place, scope)
          : call(signature.function, std::move(arguments), written.place);
  return result;
}

}  // namespace

void require_count(const ast::Expression& call, std::size_t least, std::size_t most,
                   const Scope& scope) {
  const std::size_t count = call.operands.size();
  if (count >= least && count <= most) return;
  const std::string wanted = least == most   ? std::to_string(least)
                             : most == kMany ? fmt::format("at least {}", least)
                                             : fmt::format("from {} to {}", least, most);
  scope.statement().fail(
      call.place,
      fmt::format("this function cannot take {} {}", count, count == 1 ? "argument" : "arguments"),
      "give it " + (most == 0 ? "none" : wanted));
}

const ast::Expression* find_call(const ast::Expression& expression,
                                 bool (*wanted)(const ast::Expression&)) {
  if (expression.kind == ast::Expression::Kind::kCall && wanted(expression)) return &expression;
  for (const ast::Expression& operand : expression.operands)
    if (const ast::Expression* found = find_call(operand, wanted)) return found;
  return nullptr;
}

Typed translate_call(const ast::Expression& call, const Scope& scope) {
  const auto* form = std::ranges::find(kSpecialForms, call.text, &SpecialForm::name);
  const Signature* signature = find_signature(call.text);
  if (signature == nullptr && form == kSpecialForms.end()) fail_unknown(call, scope);
  if (call.distinct)
    scope.statement().fail(call.place, "only an aggregate takes DISTINCT", "remove that word");
  if (signature != nullptr) return plain_call(call, *signature, scope);
  require_count(call, form->least, form->most, scope);
  return form->translate(call, scope);
}

}  // namespace pathfinder::gql::translate
