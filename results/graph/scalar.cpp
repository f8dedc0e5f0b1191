#include "results/graph/scalar.hpp"

#include <fmt/core.h>

#include <cmath>
#include <variant>

#include "query/functions/datatype.hpp"

namespace pathfinder::results {
namespace {

namespace functions = query::functions;
using functions::xsd::Number;

Scalar scalar_of(const Number& number, std::string& buffer) {
  if (number.is_exact()) return {Scalar::Kind::kPlain, buffer = number.canonical()};
  const double real = number.to_double();
  if (std::isnan(real)) return {Scalar::Kind::kNotFinite, "NaN"};
  if (std::isinf(real)) return {Scalar::Kind::kNotFinite, real > 0 ? "Infinity" : "-Infinity"};
  buffer = number.type() == Number::Type::kFloat ? fmt::format("{}", static_cast<float>(real))
                                                 : fmt::format("{}", real);
  if (buffer.find_first_of(".e") == std::string::npos) buffer += ".0";
  return {Scalar::Kind::kPlain, buffer};
}

}  // namespace

Scalar scalar_of(const TermParts& literal, std::string& buffer) {
  const functions::Datatype* const datatype =
      literal.datatype.empty() ? nullptr : functions::find_datatype(literal.datatype);
  if (datatype == nullptr) return {Scalar::Kind::kString, literal.unescaped(buffer)};
  const functions::Meaning meaning = datatype->parse(literal.value);
  if (const auto* number = std::get_if<Number>(&meaning)) return scalar_of(*number, buffer);
  if (const auto* truth = std::get_if<bool>(&meaning)) {
    return {Scalar::Kind::kPlain, *truth ? "true" : "false"};
  }
  const bool is_ill_typed = std::holds_alternative<std::monostate>(meaning);
  return {is_ill_typed ? Scalar::Kind::kString : Scalar::Kind::kTemporal,
          literal.unescaped(buffer)};
}

}  // namespace pathfinder::results
