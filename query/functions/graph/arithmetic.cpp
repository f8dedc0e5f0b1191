// Cypher's arithmetic operators. Null gives null, and a wrong type fails the query.

#include <fmt/core.h>

#include <cmath>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/collections.hpp"
#include "query/functions/graph/durations.hpp"
#include "query/functions/graph/scalars.hpp"
#include "query/functions/graph/type_error.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;
using xsd::Decimal;
using xsd::Duration;
using xsd::Moment;
using xsd::Number;

/// The evaluated arguments of a binary operator.
struct Operands {
  explicit Operands(Call& call) : call(call), a(call.operand(0)), b(call.operand(1)) {}

  [[nodiscard]] bool has_null() const noexcept { return a.is_error() || b.is_error(); }
  /// These have 60 bits, so that only their product can overflow.
  [[nodiscard]] bool are_short_integers() const noexcept {
    return a.is_inline_integer() && b.is_inline_integer();
  }

  [[noreturn]] void refuse(std::string_view symbol) const {
    call.fail(fmt::format("{} cannot take {} and {}", symbol, type_name(call, 0, a),
                          type_name(call, 1, b)),
              "convert one of them, as with toString(), toInteger() or duration()");
  }

  /// Applies the one of `cases` that fits the two.
  template <typename... Cases>
  Operand apply(std::string_view symbol, Cases... cases) const {
    if (has_null()) return kError;
    return apply_to(symbol, call.value(0, a), call.value(1, b), cases...);
  }
  template <typename... Cases>
  Operand apply_to(std::string_view symbol, const Value& x, const Value& y, Cases... cases) const {
    const auto other = [&](const auto&, const auto&) -> Operand { refuse(symbol); };
    return std::visit(support::Overloaded{cases..., other}, x.meaning(), y.meaning());
  }

  Call& call;
  Operand a;
  Operand b;
};

Operand join_strings(const Operands& both, const Value& x, const Value& y,
                     std::string_view symbol) {
  std::pmr::string& out = both.call.start_string();
  if (!append_as_string(both.a, x, out) || !append_as_string(both.b, y, out)) both.refuse(symbol);
  return both.call.done();
}

Operand join_lists(const Operands& both) {
  return concatenate_lists(both.call, both.call.id(both.a), both.call.id(both.b));
}

Operand with_sign(Call& call, bool negates) {
  const Operand operand = call.operand(0);
  if (operand.is_error()) return kError;
  if (operand.is_inline_integer())
    return negates ? call.integer(-integer_value(operand.id)) : operand;
  const Value& value = call.value(0, operand);
  if (const auto* number = value.as<Number>())
    return number_result(call, negates ? -*number : *number);
  if (const auto* duration = value.as<Duration>())
    return call.computed(negates ? -*duration : *duration);
  fail_type(call, 0, operand, "a number or a duration", "convert it with toInteger() or toFloat()");
}

Operand plus(Call& call) {
  if (call.size() == 1) return with_sign(call, false);
  const Operands both(call);
  if (both.are_short_integers())
    return call.integer(integer_value(both.a.id) + integer_value(both.b.id));
  if (both.has_null()) return kError;
  if (QueryTerms::is_list(both.a.id) || QueryTerms::is_list(both.b.id)) return join_lists(both);
  const Value& a = call.value(0, both.a);
  const Value& b = call.value(1, both.b);
  if (a.is_string() || b.is_string()) return join_strings(both, a, b, "+");
  return both.apply_to(
      "+", a, b, [&](const Number& x, const Number& y) { return number_result(call, x + y); },
      [&](const Duration& x, const Duration& y) {
        return duration_result(call, x.months + y.months, x.seconds + y.seconds);
      },
      [&](const Moment& x, const Duration& y) { return moved(call, x, y); },
      [&](const Duration& x, const Moment& y) { return moved(call, y, x); });
}

Operand concatenation(Call& call) {
  const Operands both(call);
  if (both.has_null()) return kError;
  if (QueryTerms::is_list(both.a.id) && QueryTerms::is_list(both.b.id)) return join_lists(both);
  const Value& a = call.value(0, both.a);
  const Value& b = call.value(1, both.b);
  if (!a.is_string() || !b.is_string()) both.refuse("||");
  return join_strings(both, a, b, "||");
}

Operand minus(Call& call) {
  if (call.size() == 1) return with_sign(call, true);
  const Operands both(call);
  if (both.are_short_integers())
    return call.integer(integer_value(both.a.id) - integer_value(both.b.id));
  return both.apply(
      "-", [&](const Number& x, const Number& y) { return number_result(call, x - y); },
      [&](const Duration& x, const Duration& y) {
        return duration_result(call, x.months - y.months, x.seconds - y.seconds);
      },
      [&](const Moment& x, const Duration& y) { return moved(call, x, -y); },
      [&](const Moment& x, const Moment& y) {
        return duration_result(call, {}, seconds_between(y, x));
      });
}

/// Needs a divisor that is not zero.
Operand scaled(Call& call, const Duration& duration, const Number& factor, const Number& divisor) {
  const Decimal times = finite_amount(call, factor);
  const Decimal over = finite_amount(call, divisor);
  return duration_result(call, duration.months * times / over, duration.seconds * times / over);
}

Operand times(Call& call) {
  const Operands both(call);
  std::int64_t product = 0;
  if (both.are_short_integers() &&
      !__builtin_mul_overflow(integer_value(both.a.id), integer_value(both.b.id), &product))
    return call.integer(product);
  return both.apply(
      "*", [&](const Number& x, const Number& y) { return number_result(call, x * y); },
      [&](const Duration& x, const Number& y) { return scaled(call, x, y, Number::integer(1)); },
      [&](const Number& x, const Duration& y) { return scaled(call, y, x, Number::integer(1)); });
}

[[noreturn]] void fail_zero(const Call& call) {
  call.fail("division by zero", "divide by nullIf(x, 0) to get null for it");
}

/// Whether the two are divided exactly. Floats give infinity or NaN for a divisor of zero.
bool divides_exactly(const Call& call, const Number& x, const Number& y) {
  if (!x.is_exact() || !y.is_exact()) return false;
  if (y.exact().sign() == 0 && is_integer(x) && is_integer(y)) fail_zero(call);
  return y.exact().sign() != 0;
}

Operand divided(Call& call) {
  const Operands both(call);
  if (both.are_short_integers() && integer_value(both.b.id) != 0)
    return call.integer(integer_value(both.a.id) / integer_value(both.b.id));
  return both.apply(
      "/",
      [&](const Number& x, const Number& y) {
        if (!divides_exactly(call, x, y))
          return call.computed(Number::real(x.to_double() / y.to_double()));
        const Number quotient = *divide(x, y);
        return number_result(call, is_integer(x) && is_integer(y)
                                       ? *quotient.cast(Number::Type::kInteger)
                                       : quotient);
      },
      [&](const Duration& x, const Number& y) {
        if (y.to_double() == 0) fail_zero(call);
        return scaled(call, x, Number::integer(1), y);
      });
}

/// It has the sign of the dividend.
Operand remainder(Call& call) {
  const Operands both(call);
  if (both.are_short_integers() && integer_value(both.b.id) != 0)
    return call.integer(integer_value(both.a.id) % integer_value(both.b.id));
  return both.apply("%", [&](const Number& x, const Number& y) {
    if (!divides_exactly(call, x, y))
      return call.computed(Number::real(std::fmod(x.to_double(), y.to_double())));
    return number_result(call, x - y * *divide(x, y)->cast(Number::Type::kInteger));
  });
}

Operand power(Call& call) {
  return Operands(call).apply("^", [&](const Number& x, const Number& y) {
    return call.computed(Number::real(std::pow(x.to_double(), y.to_double())));
  });
}

}  // namespace

std::vector<Function> graph_arithmetic_functions() {
  return {
      {graph_function("+"), 1, 2, plus},           {graph_function("-"), 1, 2, minus},
      {graph_function("*"), 2, 2, times},          {graph_function("/"), 2, 2, divided},
      {graph_function("%"), 2, 2, remainder},      {graph_function("^"), 2, 2, power},
      {graph_function("||"), 2, 2, concatenation},
  };
}

}  // namespace pathfinder::query::functions
