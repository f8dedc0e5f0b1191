#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "query/functions/node.hpp"

// Numbers and strings as Cypher has them.

namespace pathfinder::query::functions {

/// A decimal counts as a float.
[[nodiscard]] inline bool is_integer(const xsd::Number& number) noexcept {
  return number.type() == xsd::Number::Type::kInteger;
}

/// Evaluates an argument that is null or an integer. One past 64 bits gives the nearest within
/// them.
std::optional<std::int64_t> integer_argument(Call& call, std::size_t index);

/// The number as the result of `call`. An integer past 64 bits fails the query.
Operand number_result(Call& call, const xsd::Number& number);

/// Appends what toString gives for `operand`, whose value is `value`. False unless it is a string,
/// a number, a boolean, a temporal value or another literal.
bool append_as_string(Operand operand, const Value& value, std::pmr::string& out);

}  // namespace pathfinder::query::functions
