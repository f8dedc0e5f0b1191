#include "query/functions/graph/type_error.hpp"

#include <fmt/core.h>

#include "query/property_graph/property_graph.hpp"

namespace pathfinder::query::functions {

std::string_view type_name(Call& call, std::size_t index, Operand argument) {
  if (argument.is_error()) return "null";
  if (QueryTerms::is_list(argument.id)) return "a list";
  if (QueryTerms::is_map(argument.id)) return "a map";
  const Value& value = call.value(index, argument);
  if (value.is_string()) return "a string";
  if (value.is_path()) return "a path";
  if (value.as<bool>() != nullptr) return "a boolean";
  if (const auto* number = value.as<xsd::Number>())
    return number->type() == xsd::Number::Type::kInteger ? "an integer" : "a float";
  if (const auto* moment = value.as<xsd::Moment>()) {
    if (moment->fields == xsd::Moment::kDateTime) return "a datetime";
    return moment->fields == xsd::Moment::kTime ? "a time" : "a date";
  }
  if (value.as<xsd::Duration>() != nullptr) return "a duration";
  if (value.kind() == Value::Kind::kTyped) return "a literal of an unknown type";
  return call.context().graph->edge(call.id(argument)) ? "an edge" : "a node";
}

void fail_type(Call& call, std::size_t index, Operand argument, std::string_view wanted,
               std::string_view advice) {
  call.fail(fmt::format("expected {}, but found {}", wanted, type_name(call, index, argument)),
            advice);
}

}  // namespace pathfinder::query::functions
