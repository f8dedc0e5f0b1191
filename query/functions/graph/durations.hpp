#pragma once

#include "query/functions/node.hpp"

// Cypher's arithmetic on the dates, times and durations of XSD. What gives an Operand gives the
// result of `call`, and fails the query if XSD has no such value.

namespace pathfinder::query::functions {

/// Fails the query unless the number is finite.
xsd::Decimal finite_amount(const Call& call, const xsd::Number& number);

/// A fraction of a month becomes seconds, and one of a nanosecond is dropped.
Operand duration_result(Call& call, const xsd::Decimal& months, const xsd::Decimal& seconds);

/// A date moves by whole days only, and a time by no months.
Operand moved(Call& call, const xsd::Moment& moment, const xsd::Duration& duration);

/// If one lacks a date or a zone, it has that of the other.
[[nodiscard]] xsd::Decimal seconds_between(xsd::Moment start, xsd::Moment end);

}  // namespace pathfinder::query::functions
