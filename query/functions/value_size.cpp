#include "query/functions/value_size.hpp"

#include <algorithm>
#include <set>
#include <string_view>

#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::Expression;
namespace vocabulary = rdf_store::vocabulary;

/// Whether it gives a truth value, a number, a date, a text of fixed length or a canonical id.
bool gives_short_term(std::string_view function) {
  // clang-format off
  static const std::set<std::string_view> kNames{
      "||", "&&", "!", "BOUND", "=", "!=", "<", "<=", ">", ">=", "IN", "NOT IN", "SAMETERM",
      "ISIRI", "ISBLANK", "ISLITERAL", "ISNUMERIC", "LANGMATCHES", "HASLANG", "HASLANGDIR",
      "ISTRIPLE", "TRIPLE", "SUBJECT", "PREDICATE", "OBJECT",
      "STRLEN", "STRSTARTS", "STRENDS", "CONTAINS", "REGEX",
      "+", "-", "*", "/", "ABS", "CEIL", "FLOOR", "ROUND", "RAND",
      "NOW", "YEAR", "MONTH", "DAY", "HOURS", "MINUTES", "SECONDS", "TIMEZONE", "TZ",
      "MD5", "SHA1", "SHA256", "SHA384", "SHA512", "UUID", "STRUUID",
      "pg property", "pg hasProperty", "pg hasLabel", "pg edge", "pg id", "pg type", "pg typeName",
      "pg startNode", "pg endNode", "pg length",
      "pg =", "pg <", "pg <=", "pg >", "pg >=", "pg in", "pg all", "pg any", "pg none", "pg single",
      "pg size", "pg isEmpty", "pg startsWith", "pg endsWith", "pg contains", "pg -", "pg *",
      "pg /", "pg %", "pg ^", "pg =~", "pg xor", "pg boolean", "pg integer", "pg number", "pg abs",
      "pg sign", "pg round", "pg ceil", "pg floor", "pg toInteger", "pg toFloat", "pg toBoolean"};
  // clang-format on
  // Each function of a path gives a number, a truth value or a canonical id.
  return kNames.contains(function) || function.starts_with(vocabulary::kPathNamespace) ||
         (function.starts_with(vocabulary::kXsd) && function != vocabulary::kXsdString);
}

bool names_blank_node(const Expression& expression) {
  return (expression.function == "BNODE" && !expression.arguments.empty()) ||
         std::any_of(expression.arguments.begin(), expression.arguments.end(), names_blank_node);
}

bool is_small(const Expression& expression) {
  if (expression.kind != Expression::Kind::kCall)
    return expression.kind != Expression::Kind::kSubquery;
  const auto& arguments = expression.arguments;
  if (expression.function == "COALESCE") {
    return std::all_of(arguments.begin(), arguments.end(), is_small);
  }
  if (expression.function == "IF" && !arguments.empty()) {
    return std::all_of(arguments.begin() + 1, arguments.end(), is_small);
  }
  return gives_short_term(expression.function);
}

}  // namespace

bool has_small_values(const Expression& expression) {
  return is_small(expression) && !names_blank_node(expression);
}

}  // namespace pathfinder::query::functions
