// The arithmetic operators, on numbers, dates and durations, and the numeric built-ins.

#include "query/functions/builtins/table.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Duration;
using xsd::Moment;
using xsd::Number;

Operand unary_plus(Call& call) {
  const Value& value = call.value(0);
  const bool signed_type = value.as<Number>() != nullptr || value.as<Duration>() != nullptr;
  return signed_type ? call.computed(value.meaning()) : kError;
}

Operand unary_minus(Call& call) {
  const Value& value = call.value(0);
  if (const auto* number = value.as<Number>()) return call.computed(-*number);
  if (const auto* duration = value.as<Duration>()) return call.computed(-*duration);
  return kError;
}

/// Applies the one of `cases` that fits the two arguments. If none does, that is an error.
template <typename... Cases>
Operand on_values(Call& call, Operand a, Operand b, Cases... cases) {
  const support::Overloaded all{cases..., [](const auto&, const auto&) { return Meaning(); }};
  return std::visit([&](const auto& x, const auto& y) { return call.computed(all(x, y)); },
                    call.value(0, a).meaning(), call.value(1, b).meaning());
}

Operand plus(Call& call) {
  if (call.size() == 1) return unary_plus(call);
  const Operand a = call.operand(0);
  const Operand b = call.operand(1);
  if (a.is_inline_integer() && b.is_inline_integer()) {
    return call.integer(integer_value(a.id) + integer_value(b.id));
  }
  return on_values(
      call, a, b, [](const Number& x, const Number& y) { return x + y; },
      [](const Duration& x, const Duration& y) { return add(x, y); },
      [](const Moment& x, const Duration& y) { return add(x, y); },
      [](const Duration& x, const Moment& y) { return add(y, x); });
}

std::optional<Duration> time_between(const Moment& end, const Moment& start) {
  const bool are_dates = end.has(Moment::kDate) && start.has(Moment::kDate);
  if (!are_dates && (end.fields != Moment::kTime || start.fields != Moment::kTime)) return {};
  return Duration{Duration::Type::kDayTime, {}, end.instant() - start.instant()};
}

Operand minus(Call& call) {
  if (call.size() == 1) return unary_minus(call);
  const Operand a = call.operand(0);
  const Operand b = call.operand(1);
  if (a.is_inline_integer() && b.is_inline_integer()) {
    return call.integer(integer_value(a.id) - integer_value(b.id));
  }
  return on_values(
      call, a, b, [](const Number& x, const Number& y) { return x - y; },
      [](const Duration& x, const Duration& y) { return add(x, -y); },
      [](const Moment& x, const Duration& y) { return add(x, -y); },
      [](const Moment& x, const Moment& y) { return time_between(x, y); });
}

Operand times(Call& call) {
  const Operand a = call.operand(0);
  const Operand b = call.operand(1);
  std::int64_t product = 0;
  if (a.is_inline_integer() && b.is_inline_integer() &&
      !__builtin_mul_overflow(integer_value(a.id), integer_value(b.id), &product)) {
    return call.integer(product);
  }
  return on_values(
      call, a, b, [](const Number& x, const Number& y) { return x * y; },
      [](const Duration& x, const Number& y) { return multiply(x, y); },
      [](const Number& x, const Duration& y) { return multiply(y, x); });
}

Operand divided(Call& call) {
  const Operand a = call.operand(0);
  const Operand b = call.operand(1);
  return on_values(
      call, a, b, [](const Number& x, const Number& y) { return divide(x, y); },
      [](const Duration& x, const Number& y) { return divide(x, y); },
      [](const Duration& x, const Duration& y) { return divide(x, y); });
}

Operand absolute(Call& call) {
  const auto* number = call.value(0).as<Number>();
  return number != nullptr ? call.computed(number->abs()) : kError;
}

/// A rounded decimal is written without ".0", as in the examples of the standard.
template <Number (Number::*Round)() const>
Operand rounded(Call& call) {
  const auto* number = call.value(0).as<Number>();
  if (number == nullptr) return kError;
  const Number whole = (number->*Round)();
  if (whole.type() != Number::Type::kDecimal) return call.computed(whole);
  return call.typed(whole.plain(), rdf_store::vocabulary::kXsdDecimal);
}

Operand random_fraction(Call& call) {
  const auto bits = static_cast<double>(call.context().random_bits() >> 11);
  return call.computed(Number::real(bits * 0x1p-53));
}

}  // namespace

std::vector<Function> arithmetic_functions() {
  return {
      {"+", 1, 2, plus},
      {"-", 1, 2, minus},
      {"*", 2, 2, times},
      {"/", 2, 2, divided},
      {"ABS", 1, 1, absolute},
      {"CEIL", 1, 1, rounded<&Number::ceil>},
      {"FLOOR", 1, 1, rounded<&Number::floor>},
      {"ROUND", 1, 1, rounded<&Number::round>},
      {"RAND", 0, 0, random_fraction, nullptr, Purity::kVolatile},
  };
}

}  // namespace pathfinder::query::functions
