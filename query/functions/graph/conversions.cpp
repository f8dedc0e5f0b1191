// toInteger and its kin. A string that spells no such value gives null. A type that cannot be
// converted fails the query, or gives null if the name ends in OrNull.

#include <absl/strings/ascii.h>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/scalars.hpp"
#include "query/functions/graph/type_error.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::Number;

/// Empty if the argument is of a type that it does not take.
using Conversion = std::optional<Operand> (*)(Call&, Operand, const Value&);

std::string_view trimmed(const Value& text) {
  const absl::string_view rest =
      absl::StripAsciiWhitespace({text.lexical().data(), text.lexical().size()});
  return {rest.data(), rest.size()};
}

std::optional<Number> parse_float(std::string_view text) {
  if (text == "Infinity" || text == "-Infinity") text = text[0] == '-' ? "-INF" : "INF";
  return Number::parse(Number::Type::kDouble, text);
}

std::optional<Operand> to_boolean(Call& /*call*/, Operand /*operand*/, const Value& value) {
  if (const bool* truth = value.as<bool>()) return boolean(*truth);
  if (const auto* number = value.as<Number>(); number != nullptr && is_integer(*number))
    return boolean(number->to_boolean());
  if (!value.is_string()) return {};
  if (support::same_ignoring_case(trimmed(value), "true")) return boolean(true);
  return support::same_ignoring_case(trimmed(value), "false") ? boolean(false) : kError;
}

template <bool IsStrict>
std::optional<Operand> to_integer(Call& call, Operand /*operand*/, const Value& value) {
  if (const bool* truth = value.as<bool>()) return call.integer(*truth ? 1 : 0);
  std::optional<Number> number;
  if (value.is_string()) {
    number = Number::parse(Number::Type::kDecimal, trimmed(value));
    if (!number) number = parse_float(trimmed(value));
  } else if (const auto* given = value.as<Number>()) {
    number = *given;
  } else {
    return {};
  }
  if (number) number = number->cast(Number::Type::kInteger);
  if (!number || (!IsStrict && !number->exact().to_int64())) return kError;
  return number_result(call, *number);
}

std::optional<Operand> to_float(Call& call, Operand /*operand*/, const Value& value) {
  if (const auto* number = value.as<Number>())
    return call.computed(Number::real(number->to_double()));
  if (!value.is_string()) return {};
  return call.computed(parse_float(trimmed(value)));
}

std::optional<Operand> to_string(Call& call, Operand operand, const Value& value) {
  if (!append_as_string(operand, value, call.start_string())) return {};
  return call.done();
}

/// With nothing `wanted`, a wrong type gives null.
Function conversion(std::string_view name, Conversion convert, std::string_view wanted = {}) {
  return {algebra::graph_function(name), 1, 1, [convert, wanted](Call& call) {
            const Operand operand = call.operand(0);
            if (operand.is_error()) return kError;
            const std::optional<Operand> result = convert(call, operand, call.value(0, operand));
            if (!result && !wanted.empty())
              fail_type(call, 0, operand, wanted, "add OrNull to the function's name to get null");
            return result.value_or(kError);
          }};
}

}  // namespace

std::vector<Function> graph_conversion_functions() {
  return {
      conversion("toBoolean", to_boolean, "a boolean, an integer or a string"),
      conversion("toInteger", to_integer<true>, "a boolean, a number or a string"),
      conversion("toFloat", to_float, "a number or a string"),
      conversion("toString", to_string, "a boolean, a number, a string, a date or a duration"),
      conversion("toBooleanOrNull", to_boolean),
      conversion("toIntegerOrNull", to_integer<false>),
      conversion("toFloatOrNull", to_float),
      conversion("toStringOrNull", to_string),
  };
}

}  // namespace pathfinder::query::functions
