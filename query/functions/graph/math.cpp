// The mathematical functions that SPARQL lacks, or has with another meaning. Each takes numbers or
// null.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "query/functions/builtins/math.hpp"
#include "query/functions/graph/scalars.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;
using xsd::Decimal;
using xsd::Number;

Operand absolute(Call& call) {
  const auto* number = call.value(0).as<Number>();
  return number != nullptr ? number_result(call, number->abs()) : kError;
}

Operand sign(Call& call) {
  const auto* number = call.value(0).as<Number>();
  if (number == nullptr) return kError;
  const std::partial_ordering order = *number <=> Number();
  return call.integer(int{std::is_gt(order)} - int{std::is_lt(order)});
}

Operand is_nan(Call& call) {
  const auto* number = call.value(0).as<Number>();
  return number != nullptr ? boolean(std::isnan(number->to_double())) : kError;
}

/// The natural one, or as in GQL with the base first.
Operand logarithm(Call& call) {
  const auto* first = call.value(0).as<Number>();
  const auto* second = call.size() == 2 ? call.value(1).as<Number>() : first;
  if (first == nullptr || second == nullptr) return kError;
  const double x = second->to_double();
  return call.computed(
      Number::real(call.size() == 2 ? std::log2(x) / std::log2(first->to_double()) : std::log(x)));
}

constexpr auto kRoundingModes = std::to_array<std::string_view>(
    {"UP", "DOWN", "CEILING", "FLOOR", "HALF_UP", "HALF_DOWN", "HALF_EVEN"});

/// Whether a number that lies strictly between the whole numbers `below` and `below + 1` goes up.
bool rounds_up(std::string_view mode, const Decimal& number, const Decimal& below) {
  const bool is_positive = number.sign() > 0;
  if (mode == "CEILING" || mode == "FLOOR") return mode == "CEILING";
  if (mode == "UP" || mode == "DOWN") return (mode == "UP") == is_positive;
  const std::strong_ordering order = number - below <=> Decimal(5, 1);
  if (std::is_neq(order)) return std::is_gt(order);
  if (mode == "HALF_EVEN") return !(below * Decimal(5, 1)).is_whole();
  return (mode == "HALF_UP") == is_positive;
}

/// Rounds the digits that a float prints with, so that 2.675 gives 2.68.
Operand round(Call& call) {
  const auto* number = call.value(0).as<Number>();
  const Number none;
  const auto* precision = call.size() > 1 ? call.value(1).as<Number>() : &none;
  const Value* mode = call.size() > 2 ? &call.value(2) : nullptr;
  if (number == nullptr || precision == nullptr || (mode != nullptr && !mode->is_string()))
    return kError;
  const std::string_view mode_name = mode != nullptr ? mode->lexical() : "HALF_UP";
  if (std::ranges::count(kRoundingModes, mode_name) == 0) {
    call.fail("there is no such rounding mode",
              fmt::format("write one of {}", fmt::join(kRoundingModes, ", ")));
  }
  const double digits = std::trunc(precision->to_double());
  if (digits < 0 || std::isnan(digits))
    call.fail("the precision of round() is negative", "write round(x / 100.0) * 100, or the like");
  if (digits == 0 && mode == nullptr) {
    // Only here does a half go towards positive infinity. Adding zero turns -0.0 into 0.0.
    return call.computed(Number::real(number->round().to_double() + 0.0));
  }
  const std::optional<Number> decimal = number->cast(Number::Type::kDecimal);
  if (!decimal || digits >= static_cast<double>(decimal->exact().scale()))
    return call.computed(Number::real(number->to_double()));
  const Decimal unit(1, static_cast<std::size_t>(digits));
  const Decimal units = decimal->exact() / unit;
  const Decimal below = units.floor();
  const bool up = rounds_up(mode_name, units, below);
  return call.computed(Number::real(((up ? below + Decimal(1) : below) * unit).to_double()));
}

Function on_float(std::string_view name, double (*compute)(double)) {
  return float_function(graph_function(name), compute);
}

}  // namespace

std::vector<Function> graph_math_functions() {
  using std::numbers::pi;
  return {
      {graph_function("abs"), 1, 1, absolute},
      {graph_function("sign"), 1, 1, sign},
      {graph_function("isNaN"), 1, 1, is_nan},
      {graph_function("log"), 1, 2, logarithm},
      {graph_function("round"), 1, 3, round},
      {graph_function("e"), 0, 0,
       [](Call& call) { return call.computed(Number::real(std::numbers::e)); }},
      on_float("ceil", [](double x) { return std::ceil(x); }),
      on_float("floor", [](double x) { return std::floor(x); }),
      on_float("cot", [](double x) { return 1 / std::tan(x); }),
      on_float("sinh", [](double x) { return std::sinh(x); }),
      on_float("cosh", [](double x) { return std::cosh(x); }),
      on_float("tanh", [](double x) { return std::tanh(x); }),
      on_float("coth", [](double x) { return 1 / std::tanh(x); }),
      on_float("degrees", [](double x) { return x * (180 / pi); }),
      on_float("radians", [](double x) { return x * (pi / 180); }),
      on_float("haversin", [](double x) { return (1 - std::cos(x)) / 2; }),
  };
}

}  // namespace pathfinder::query::functions
