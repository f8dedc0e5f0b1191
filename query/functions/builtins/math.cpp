// XPath's `math:` functions. Each takes any numbers and gives an xsd:double.

#include "query/functions/builtins/math.hpp"

#include <cmath>
#include <numbers>

#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Number;

std::string named(std::string_view name) {
  return std::string(rdf_store::vocabulary::kXPathMath).append(name);
}

Function unary(std::string_view name, double (*compute)(double)) {
  return float_function(named(name), compute);
}

Function binary(std::string_view name, double (*compute)(double, double)) {
  return {named(name), 2, 2, [compute](Call& call) {
            const auto* x = call.value(0).as<Number>();
            const auto* y = call.value(1).as<Number>();
            if (x == nullptr || y == nullptr) return kError;
            return call.computed(Number::real(compute(x->to_double(), y->to_double())));
          }};
}

Operand pi(Call& call) { return call.computed(Number::real(std::numbers::pi)); }

}  // namespace

Function float_function(std::string name, double (*compute)(double)) {
  return {std::move(name), 1, 1, [compute](Call& call) {
            const auto* x = call.value(0).as<Number>();
            return x != nullptr ? call.computed(Number::real(compute(x->to_double()))) : kError;
          }};
}

std::vector<Function> math_functions() {
  return {
      {named("pi"), 0, 0, pi},
      unary("exp", [](double x) { return std::exp(x); }),
      unary("exp10", [](double x) { return std::pow(10.0, x); }),
      unary("log", [](double x) { return std::log(x); }),
      unary("log10", [](double x) { return std::log10(x); }),
      unary("sqrt", [](double x) { return std::sqrt(x); }),
      unary("sin", [](double x) { return std::sin(x); }),
      unary("cos", [](double x) { return std::cos(x); }),
      unary("tan", [](double x) { return std::tan(x); }),
      unary("asin", [](double x) { return std::asin(x); }),
      unary("acos", [](double x) { return std::acos(x); }),
      unary("atan", [](double x) { return std::atan(x); }),
      binary("pow", [](double x, double y) { return std::pow(x, y); }),
      binary("atan2", [](double y, double x) { return std::atan2(y, x); }),
  };
}

}  // namespace pathfinder::query::functions
