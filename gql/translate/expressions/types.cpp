#include "gql/translate/expressions/types.hpp"

#include <fmt/core.h>

#include <vector>

#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"

namespace pathfinder::gql::translate {
namespace {

/// "a list, a map or a string".
std::string describe_all(TypeSet types) {
  std::vector<std::string_view> names;
  for (auto i = static_cast<int>(Type::kBoolean); i <= static_cast<int>(Type::kPath); ++i) {
    const auto type = static_cast<Type>(i);
    if (!types.has(type)) continue;
    if (type == Type::kFloat && types.has(Type::kInteger)) {
      names.back() = "a number";
    } else {
      names.push_back(describe(type));
    }
  }
  std::string text(names.front());
  for (std::size_t i = 1; i < names.size(); ++i)
    text.append(i + 1 < names.size() ? ", " : " or ").append(names[i]);
  return text;
}

std::string cure_for(Type found, TypeSet wanted) {
  if (wanted == Type::kBoolean) return "compare it with something, or test it with IS NOT NULL";
  if (found == Type::kPath) return "read a path with length(), nodes() or relationships()";
  if (kSequences.has(found) && wanted == Type::kPath) return "size() measures a list or a string";
  if (found == Type::kString && wanted.has(Type::kList))
    return "take a string apart with substring() or split(), or put it in brackets";
  if (found == Type::kList) return "take one item, as in list[0], or each: [x IN list | ...]";
  if (kElements.has(found) && !wanted.has(Type::kList) &&
      (wanted.has(Type::kString) || wanted.has(Type::kInteger)))
    return "use one of its properties, as in x.name";
  if (kScalars.has(found) && wanted.has(Type::kString)) return "convert it with toString()";
  if (kScalars.has(found) && wanted.has(Type::kInteger))
    return wanted.has(Type::kFloat) ? "convert it with toInteger() or toFloat()"
                                    : "convert it with toInteger()";
  if (wanted == Type::kList) return "put it in brackets to make a list of one item";
  return "write " + describe_all(wanted) + " here";
}

std::string_view run_time_check(TypeSet wanted) {
  if (wanted == Type::kBoolean) return "boolean";
  if (wanted == Type::kString) return "string";
  if (wanted == Type::kInteger) return "integer";
  return wanted == kNumbers ? "number" : "";
}

}  // namespace

void require(const Typed& value, TypeSet wanted, support::Place place, const Scope& scope) {
  if (wanted.admits(value.type)) return;
  scope.statement().fail(
      place, fmt::format("expected {}, but found {}", describe_all(wanted), describe(value.type)),
      cure_for(value.type, wanted));
}

Typed checked(Typed value, TypeSet wanted, support::Place place, const Scope& scope) {
  require(value, wanted, place, scope);
  if (const std::string_view check = run_time_check(wanted);
      value.type == Type::kAny && !check.empty())
    value.expression = graph_call(check, place, std::move(value.expression));
  return value;
}

Typed translate_as(const ast::Expression& operand, TypeSet wanted, const Scope& scope) {
  Typed value = translate(operand, scope);
  require(value, wanted, operand.place, scope);
  return value;
}

void CommonType::add(const Typed& value) noexcept {
  if (value.type == Type::kNull) return;
  const bool is_first = type_ == Type::kNull;
  type_ = is_first || type_ == value.type ? value.type : Type::kAny;
  item_ = type_ == Type::kList && (is_first || item_ == value.item) ? value.item : Type::kAny;
}

}  // namespace pathfinder::gql::translate
