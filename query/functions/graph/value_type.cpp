#include "query/functions/graph/value_type.hpp"

#include <fmt/format.h>

#include <array>

#include "query/functions/node.hpp"
#include "query/property_graph/property_graph.hpp"

namespace pathfinder::query::functions {

ValueType type_of(const Value& literal) noexcept {
  using xsd::Moment;
  if (literal.is_string()) return ValueType::kString;
  if (literal.as<xsd::Number>() != nullptr) return ValueType::kNumber;
  if (literal.as<bool>() != nullptr) return ValueType::kBoolean;
  if (literal.as<xsd::Duration>() != nullptr) return ValueType::kDuration;
  const auto* moment = literal.as<Moment>();
  if (moment == nullptr) return ValueType::kOther;
  if (moment->fields == Moment::kDateTime)
    return moment->zone ? ValueType::kDateTime : ValueType::kLocalDateTime;
  if (moment->fields == Moment::kTime)
    return moment->zone ? ValueType::kTime : ValueType::kLocalTime;
  return ValueType::kDate;
}

ValueType type_of(TermId id, FunctionState& context) {
  if (id == kNoTerm) return ValueType::kNull;
  if (tag_of(id) == rdf_store::TermTag::kInteger) return ValueType::kNumber;
  if (QueryTerms::is_list(id)) return ValueType::kList;
  if (QueryTerms::is_map(id)) return ValueType::kMap;
  if (QueryTerms::is_triple(id)) return ValueType::kEdge;
  if (tag_of(id) == QueryTerms::kLoosePath) return ValueType::kPath;
  const Value& value = context.decode(id);
  if (value.kind() == Value::Kind::kIri || value.kind() == Value::Kind::kBlank)
    return context.graph && context.graph->edge(id) ? ValueType::kEdge : ValueType::kNode;
  return value.is_path() && context.terms.path(id) ? ValueType::kPath : type_of(value);
}

std::string describe_type(TermId id, FunctionState& context) {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"a map", "a node", "an edge", "a list", "a path", "a datetime", "a local datetime", "a date",
       "a time", "a local time", "a duration", "a literal of an unknown type", "a string",
       "a boolean", "a float", "null"});
  static_assert(kNames.size() == static_cast<std::size_t>(ValueType::kNull) + 1);
  const ValueType type = type_of(id, context);
  const bool is_integer =
      type == ValueType::kNumber &&
      context.decode(id).as<xsd::Number>()->type() == xsd::Number::Type::kInteger;
  return std::string(is_integer ? "an integer" : kNames[static_cast<std::size_t>(type)]);
}

void refuse_aggregated(TermId value, std::string_view wanted, support::Place place,
                       FunctionState& context) {
  fail_at(place, context,
          fmt::format("this aggregate takes {}, but got {}", wanted, describe_type(value, context)),
          "convert the value, as in toFloat(x), or leave its row out with WHERE");
}

}  // namespace pathfinder::query::functions
