#pragma once

#include <optional>
#include <string_view>

#include "query/functions/evaluator.hpp"
#include "query/functions/xsd/number.hpp"

/// Numbers as terms, for operators that compute outside an expression.
namespace pathfinder::query::functions {

/// Empty unless `id`, which may be kNoTerm, is a well-formed literal of a numeric type.
std::optional<xsd::Number> read_number(TermId id, Environment& environment);

/// The literal in canonical form.
TermId add_number(const xsd::Number& number, QueryTerms::Scratch& scratch);

/// The xsd:integer with these decimal digits, of which there may be any number but 0.
TermId add_integer(std::string_view digits, QueryTerms::Scratch& scratch);

}  // namespace pathfinder::query::functions
