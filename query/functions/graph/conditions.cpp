// XOR and CASE, and the checks of an operand whose type the text of the query does not show.

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/type_error.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;

Operand exclusive_or(Call& call) {
  bool is_odd = false;
  for (std::size_t i = 0; i < call.size(); ++i) {
    const std::optional<bool> truth = call.truth(i);
    if (!truth) return kError;
    is_odd = is_odd != *truth;
  }
  return boolean(is_odd);
}

/// Of a condition and a result, any number of times, and the result for ELSE.
Operand first_case(Call& call) {
  for (std::size_t i = 0; i + 1 < call.size(); i += 2)
    if (call.truth(i, Need::kTruth) == true) return call.operand(i + 1);
  return call.operand(call.size() - 1);
}

Operand let(Call& call) { return {call.apply(1, {call.id(0)}, call.scratch())}; }

Operand check_boolean(Call& call) {
  const Operand operand = call.operand(0);
  if (is_boolean(operand.id) || operand.is_error()) return operand;
  if (const bool* truth = call.value(0, operand).as<bool>()) return boolean(*truth);
  fail_type(call, 0, operand, "a boolean",
            "compare it with something, or test it with IS NOT NULL");
}

Operand check_string(Call& call) {
  const Operand operand = call.operand(0);
  if (operand.is_error()) return operand;
  const Value& value = call.value(0, operand);
  if (value.is_string()) return {kNoTerm, &value};  // so that it is not decoded again
  fail_type(call, 0, operand, "a string", "convert it with toString()");
}

Operand check_integer(Call& call) {
  const Operand operand = call.operand(0);
  if (operand.is_inline_integer() || operand.is_error()) return operand;
  const auto* number = call.value(0, operand).as<xsd::Number>();
  if (number != nullptr && number->type() == xsd::Number::Type::kInteger) return operand;
  fail_type(call, 0, operand, "an integer", "convert it with toInteger()");
}

Operand check_number(Call& call) {
  const Operand operand = call.operand(0);
  if (operand.is_inline_integer() || operand.is_error()) return operand;
  const Value& value = call.value(0, operand);
  if (value.as<xsd::Number>() != nullptr) return {kNoTerm, &value};
  fail_type(call, 0, operand, "a number", "convert it with toInteger() or toFloat()");
}

}  // namespace

std::vector<Function> graph_condition_functions() {
  return {
      {graph_function("xor"), 2, Function::kMany, exclusive_or},
      {graph_function("case"), 1, Function::kMany, first_case},
      {graph_function("let"), 2, 2, let},
      {graph_function("boolean"), 1, 1, check_boolean},
      {graph_function("string"), 1, 1, check_string},
      {graph_function("integer"), 1, 1, check_integer},
      {graph_function("number"), 1, 1, check_number},
  };
}

}  // namespace pathfinder::query::functions
