#include "query/functions/graph/type_error.hpp"

#include <fmt/core.h>

#include <array>

#include "query/functions/graph/value_type.hpp"

namespace pathfinder::query::functions {

std::string_view type_name(TermId id, FunctionState& context) {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"a map", "a node", "an edge", "a list", "a path", "a datetime", "a local datetime", "a date",
       "a time", "a local time", "a duration", "a literal of an unknown type", "a string",
       "a boolean", "a float", "null"});
  static_assert(kNames.size() == static_cast<std::size_t>(ValueType::kNull) + 1);
  const ValueType type = type_of(id, context);
  const bool is_integer =
      type == ValueType::kNumber &&
      context.decode(id).as<xsd::Number>()->type() == xsd::Number::Type::kInteger;
  return is_integer ? "an integer" : kNames[static_cast<std::size_t>(type)];
}

std::string_view type_name(Call& call, std::size_t /*index*/, Operand argument) {
  return type_name(call.id(argument), call.context());
}

void fail_type(support::Place place, FunctionState& context, TermId value, std::string_view wanted,
               std::string_view advice) {
  fail_at(place, context,
          fmt::format("expected {}, but found {}", wanted, type_name(value, context)), advice);
}

void fail_type(Call& call, std::size_t /*index*/, Operand argument, std::string_view wanted,
               std::string_view advice) {
  fail_type(call.place(), call.context(), call.id(argument), wanted, advice);
}

}  // namespace pathfinder::query::functions
