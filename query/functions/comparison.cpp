#include "query/functions/comparison.hpp"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "support/overloaded.hpp"

namespace pathfinder::query::functions {
namespace {

using Order = std::optional<std::partial_ordering>;
using xsd::Duration;
using xsd::Moment;
using xsd::Number;

Order determinate(std::partial_ordering order) {
  return order == std::partial_ordering::unordered ? Order() : order;
}

std::optional<bool> equal_meanings(const Meaning& a, const Meaning& b) {
  using Result = std::optional<bool>;
  const support::Overloaded cases{
      [](bool x, bool y) -> Result { return x == y; },
      [](const Number& x, const Number& y) -> Result { return std::is_eq(x <=> y); },
      [](const Moment& x, const Moment& y) -> Result {
        if (!are_comparable(x, y)) return false;
        const Order order = determinate(compare(x, y));
        return order ? Result(std::is_eq(*order)) : std::nullopt;
      },
      [](const Duration& x, const Duration& y) -> Result {
        return x.months == y.months && x.seconds == y.seconds;
      },
      [](const auto&, const auto&) -> Result { return false; }};
  return std::visit(cases, a, b);
}

bool same_term(const Value& a, const Value& b) {
  return a.kind() == b.kind() && a.lexical() == b.lexical() &&
         same_language(a.language(), b.language()) &&
         (a.kind() != Value::Kind::kTyped || a.datatype() == b.datatype());
}

bool is_unknown(const Value& value) {
  return value.kind() == Value::Kind::kTyped && !value.has_meaning() && !value.is_path();
}

/// Whether a literal of an unknown type could have the same value.
bool could_be_respelled(const Value& value) {
  return value.is_simple() || value.kind() == Value::Kind::kTyped;
}

}  // namespace

std::optional<bool> truth_of(const Value& value) {
  if (const bool* boolean = value.as<bool>()) return *boolean;
  if (const Number* number = value.as<Number>()) return number->to_boolean();
  if (value.is_string()) return !value.lexical().empty();
  if (!is_unknown(value)) return {};
  // An ill-typed boolean or number is false.
  const Datatype* datatype = find_datatype(value.datatype());
  if (datatype == nullptr) return {};
  if (std::holds_alternative<Datatype::Boolean>(datatype->base)) return false;
  if (std::holds_alternative<Number::Type>(datatype->base)) return false;
  return {};
}

std::optional<bool> equal(const Value& a, const Value& b) {
  if (a.is_error() || b.is_error()) return {};
  if (a.has_meaning() && b.has_meaning()) return equal_meanings(a.meaning(), b.meaning());
  if (same_term(a, b)) return true;
  if (could_be_respelled(a) && could_be_respelled(b) && (is_unknown(a) || is_unknown(b))) return {};
  return false;
}

Order order(const Value& a, const Value& b) {
  if (a.is_string() && b.is_string()) {
    // UTF-8 sorts by code point.
    return same_language(a.language(), b.language()) ? Order(a.lexical() <=> b.lexical()) : Order();
  }
  const support::Overloaded cases{
      [](bool x, bool y) { return Order(x <=> y); },
      [](const Number& x, const Number& y) { return Order(x <=> y); },
      [](const Moment& x, const Moment& y) { return determinate(compare(x, y)); },
      [](const Duration& x, const Duration& y) { return determinate(compare(x, y)); },
      [](const auto&, const auto&) { return Order(); }};
  return std::visit(cases, a.meaning(), b.meaning());
}

bool may_coincide(const Value& a, const Value& b) {
  const auto* x = a.as<Moment>();
  const auto* y = b.as<Moment>();
  return x != nullptr && y != nullptr && (may_be_during(*x, *y) || may_be_during(*y, *x));
}

bool same_language(std::string_view a, std::string_view b) noexcept {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) {
    return absl::ascii_tolower(x) == absl::ascii_tolower(y);
  });
}

}  // namespace pathfinder::query::functions
