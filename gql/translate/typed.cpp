#include "gql/translate/typed.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::translate {

using algebra::Expression;

std::string_view describe(Type type) noexcept {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"a value", "null", "a boolean", "an integer", "a float", "a string",
       "a date, time or duration", "a list", "a map", "a node", "an edge", "a path"});
  return kNames[static_cast<std::size_t>(type)];
}

Expression variable(Variable variable, support::Place place) {
  return {.kind = Expression::Kind::kVariable, .variable = variable, .place = place};
}

Expression constant(rdf_store::Term term, support::Place place) {
  return {.constant = std::move(term), .place = place};
}

Expression integer(std::int64_t value, support::Place place) {
  return constant(
      rdf_store::Term::literal(std::to_string(value), rdf_store::vocabulary::kXsdInteger), place);
}

Expression boolean(bool value, support::Place place) {
  return constant(
      rdf_store::Term::literal(value ? "true" : "false", rdf_store::vocabulary::kXsdBoolean),
      place);
}

Expression null(support::Place place) { return call("COALESCE", {}, place); }

Expression call(std::string function, std::vector<Expression> arguments, support::Place place) {
  return {.kind = Expression::Kind::kCall,
          .function = std::move(function),
          .arguments = std::move(arguments),
          .place = place};
}

Expression call(algebra::Builtin function, std::vector<Expression> arguments,
                support::Place place) {
  return call(std::string(name_of(function)), std::move(arguments), place);
}

Expression connect(algebra::Builtin connective, std::vector<Expression> operands,
                   support::Place place) {
  if (operands.empty()) return boolean(connective == algebra::Builtin::kAnd, place);
  return operands.size() == 1 ? std::move(operands[0])
                              : call(connective, std::move(operands), place);
}

bool is_same(const Expression& a, const Expression& b) {
  return a.kind == b.kind && a.variable == b.variable && a.constant == b.constant &&
         a.function == b.function && a.pattern == b.pattern &&
         std::ranges::equal(a.arguments, b.arguments, is_same);
}

}  // namespace pathfinder::gql::translate
