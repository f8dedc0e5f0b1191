#include "query/functions/graph/value_type.hpp"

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

}  // namespace pathfinder::query::functions
