// The expressions that have no parts: literals, variables and parameters.

#include <fmt/core.h>

#include <array>

#include "gql/translate/expressions/parts.hpp"
#include "query/functions/datatype.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/overloaded.hpp"
#include "support/spelling.hpp"

namespace pathfinder::gql::translate {
namespace {

namespace vocabulary = rdf_store::vocabulary;
namespace xsd = query::functions::xsd;
using rdf_store::Term;

Typed known(algebra::Expression expression, Type type) {
  return {.expression = std::move(expression), .type = type, .is_never_null = true};
}

/// A number gets its canonical form, as a property does, so that equal ones are one term.
Typed typed_literal(const Term& term, support::Place place) {
  const auto* datatype = query::functions::find_datatype(term.datatype);
  if (datatype == nullptr) return known(constant(term, place), Type::kAny);
  const query::functions::Meaning meaning = datatype->parse(term.value);
  const auto of_number = [&](const xsd::Number& number) {
    const auto iri = std::string(vocabulary::kXsd) += query::functions::datatype_of(meaning).name;
    return known(constant(Term::literal(number.canonical(), iri), place),
                 number.type() == xsd::Number::Type::kInteger ? Type::kInteger : Type::kFloat);
  };
  return std::visit(support::Overloaded{
                        of_number,
                        [&](std::monostate) { return known(constant(term, place), Type::kAny); },
                        [&](bool truth) { return known(boolean(truth, place), Type::kBoolean); },
                        [&](const auto&) { return known(constant(term, place), Type::kTemporal); },
                    },
                    meaning);
}

Typed json_literal(const std::string& json, support::Place place) {
  const Type type = json.starts_with('[')   ? Type::kList
                    : json.starts_with('{') ? Type::kMap
                                            : Type::kAny;
  return {graph_call("json", place, string_constant(json, place)), type};
}

Typed value_of(const Term& term, support::Place place) {
  if (term.kind != Term::Kind::kLiteral) return known(constant(term, place), Type::kAny);
  if (term.datatype.empty()) return known(string_constant(term.value, place), Type::kString);
  return term.datatype == vocabulary::kRdfJson ? json_literal(term.value, place)
                                               : typed_literal(term, place);
}

[[noreturn]] void fail_missing(const ast::Expression& parameter, const Statement& statement) {
  const std::string name = support::excerpt(parameter.text);
  std::string advice =
      fmt::format("give it with --param {}=VALUE, or in the parameters of the request", name);
  for (const auto& [given, value] : statement.request.parameters) {
    if (given.size() > 2 && support::within_one_slip(given, parameter.text))
      advice = fmt::format("did you mean ${}?", support::excerpt(given));
  }
  statement.fail(parameter.place, fmt::format("the parameter ${} has no value", name), advice);
}

}  // namespace

Typed translate_literal(const ast::Expression& literal) {
  using Kind = ast::Expression::Kind;
  switch (literal.kind) {
    case Kind::kBoolean:
      return known(boolean(literal.text == "true", literal.place), Type::kBoolean);
    case Kind::kInteger:
      return typed_literal(Term::literal(literal.text, vocabulary::kXsdInteger), literal.place);
    case Kind::kFloat:
      return typed_literal(Term::literal(literal.text, vocabulary::kXsdDouble), literal.place);
    case Kind::kString:
      return known(string_constant(literal.text, literal.place), Type::kString);
    default:
      return {null(literal.place), Type::kNull};
  }
}

Typed translate_variable(const ast::Expression& name, const Scope& scope) {
  // ISO GQL reads the clock with words that Cypher leaves free for variables.
  constexpr auto kClocks = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"current_date", "date"},
      {"current_time", "time"},
      {"current_timestamp", "datetime"},
      {"local_time", "localtime"},
      {"local_timestamp", "localdatetime"},
  });
  for (const auto& [word, function] : kClocks) {
    if (support::same_ignoring_case(word, name.text) && scope.find(name.text) == nullptr)
      return known(graph_call(function, name.place), Type::kTemporal);
  }
  return scope.get({name.text, name.place});
}

Typed translate_parameter(const ast::Expression& parameter, const Scope& scope) {
  Statement& statement = scope.statement();
  const auto given = statement.request.parameters.find(parameter.text);
  if (given == statement.request.parameters.end()) fail_missing(parameter, statement);
  if (!given->second) return {null(parameter.place), Type::kNull};
  Typed value = value_of(*given->second, parameter.place);
  statement.count_expression(value.expression, parameter.place);
  return value;
}

}  // namespace pathfinder::gql::translate
