#pragma once

#include <compare>
#include <optional>
#include <string_view>

#include "query/functions/value.hpp"

/// How SPARQL's operators see values. An empty result is a type error.
namespace pathfinder::query::functions {

/// The effective boolean value.
std::optional<bool> truth_of(const Value& value);

/// The `=` operator. The world is open: two different literals are unequal only if the values of
/// both are known, or if one has a language. Not for two triple terms, which are compared by their
/// parts.
std::optional<bool> equal(const Value& a, const Value& b);

/// Whether a term of this kind equals only itself, and never makes `=` an error.
constexpr bool is_plainly_itself(Value::Kind kind) noexcept {
  return kind == Value::Kind::kIri || kind == Value::Kind::kBlank || kind == Value::Kind::kTagged;
}

/// The order behind `<` and its kin; unordered when NaN takes part.
std::optional<std::partial_ordering> order(const Value& a, const Value& b);

/// Whether one of the two is an instant that may lie during the other, a day. It is then an error
/// to ask whether the instant is the later one.
bool may_coincide(const Value& a, const Value& b);

/// Language tags are compared without case.
bool same_language(std::string_view a, std::string_view b) noexcept;

}  // namespace pathfinder::query::functions
