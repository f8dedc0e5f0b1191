#pragma once

#include <cstdint>

#include "query/functions/function_state.hpp"

namespace pathfinder::query::functions {

/// The types of a property graph's values, in the order of ORDER BY.
enum class ValueType : std::uint8_t {
  kMap,
  kNode,
  kEdge,
  kList,
  kPath,
  kDateTime,
  kLocalDateTime,
  kDate,
  kTime,
  kLocalTime,
  kDuration,
  kOther,  ///< a literal of a datatype that Cypher lacks
  kString,
  kBoolean,
  kNumber,
  kNull,
};

/// Takes any id. May read the store, and ends the life of what `FunctionState::decode` gave.
ValueType type_of(TermId id, FunctionState& context);
/// Needs a literal.
ValueType type_of(const Value& literal) noexcept;

}  // namespace pathfinder::query::functions
