#include "query/functions/graph/scalars.hpp"

#include <cmath>
#include <limits>

namespace pathfinder::query::functions {
namespace {

/// As Java prints a double, which is what users of Cypher know.
std::string number_to_string(const xsd::Number& number) {
  const double value = number.to_double();
  if (number.is_exact() || std::isnan(value)) return number.canonical();
  if (std::isinf(value)) return value < 0 ? "-Infinity" : "Infinity";
  if (value == 0) return std::signbit(value) ? "-0.0" : "0.0";
  const bool is_moderate = std::abs(value) >= 1e-3 && std::abs(value) < 1e7;
  return (is_moderate ? *number.cast(xsd::Number::Type::kDecimal) : number).canonical();
}

}  // namespace

std::optional<std::int64_t> integer_argument(Call& call, std::size_t index) {
  const Operand operand = call.operand(index);
  if (operand.is_inline_integer()) return integer_value(operand.id);
  const auto* number = call.value(index, operand).as<xsd::Number>();
  if (number == nullptr || !is_integer(*number)) return {};
  using Limits = std::numeric_limits<std::int64_t>;
  return number->exact().to_int64().value_or(number->exact().sign() < 0 ? Limits::min()
                                                                        : Limits::max());
}

Operand number_result(Call& call, const xsd::Number& number) {
  if (is_integer(number) && !number.exact().to_int64())
    call.fail("the result is too large for an integer of 64 bits", "compute it with toFloat()");
  return call.computed(number);
}

bool append_as_string(Operand operand, const Value& value, std::pmr::string& out) {
  if (value.kind() < Value::Kind::kString || value.is_path() ||
      QueryTerms::is_collection(operand.id))
    return false;
  if (const auto* number = value.as<xsd::Number>()) {
    out += number_to_string(*number);
  } else if (value.has_meaning()) {
    out += canonical_form(value.meaning());
  } else {
    out += value.lexical();
  }
  return true;
}

}  // namespace pathfinder::query::functions
