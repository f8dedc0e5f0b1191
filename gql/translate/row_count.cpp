#include "gql/translate/row_count.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <string_view>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "query/functions/evaluator.hpp"
#include "query/functions/function_state.hpp"

namespace pathfinder::gql::translate {

std::uint64_t row_count(const ast::Expression& expression, std::string_view keyword,
                        Statement& statement) {
  using Kind = ast::Expression::Kind;
  const auto refuse = [&](support::Place place) {
    statement.fail(place, fmt::format("{} cannot depend on the rows", keyword),
                   "write a number or a parameter");
  };
  Scope scope(statement);
  scope.hook = [&](const ast::Expression& part, const Scope& inner) -> std::optional<Typed> {
    if (part.query || (part.kind == Kind::kVariable && inner.find(part.text) == nullptr))
      refuse(part.place);
    return {};
  };
  const algebra::Expression value = translate(expression, scope).expression;

  const Request& request = statement.request;
  query::QueryTerms terms(statement.snapshot, request.budget);
  query::functions::Environment environment(terms, request.cancellation, request.budget,
                                            request.warnings, {});
  environment.use_property_graph(rdf_store::GraphSet::default_graph());
  query::QueryTerms::Scratch scratch(terms);
  const query::ColumnTable no_columns(statement.variable_count());
  const query::TermId id =
      query::functions::Evaluator(value, environment, {}).evaluate(no_columns.batch(1)[0], scratch);

  using query::functions::xsd::Number;
  const auto* number = environment.context().decode(id).as<Number>();
  const auto count = number != nullptr && number->type() == Number::Type::kInteger
                         ? number->exact().to_int64()
                         : std::nullopt;
  if (!count || *count < 0)
    statement.fail(expression.place, fmt::format("{} needs an integer of 0 or more", keyword));
  return static_cast<std::uint64_t>(*count);
}

}  // namespace pathfinder::gql::translate
