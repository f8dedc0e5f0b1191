#include <algorithm>
#include <string>
#include <utility>

#include "gql/syntax/abstract/expressions.hpp"
#include "gql/syntax/abstract/literals.hpp"

namespace pathfinder::gql::syntax {
namespace {

using ast::Expression;
using Kind = Expression::Kind;

Expression variable(const ast::Name& name) { return make(Kind::kVariable, name.text, name.place); }

Expression token_atom(Syntax token, const Reader& reader) {
  switch (token.token()) {
    case Token::kNull:
      return {};
    case Token::kString:
      return {.kind = Kind::kString, .text = string_value(token, reader)};
    case Token::kInteger:
      return {.kind = Kind::kInteger, .text = number_text(token, false, reader)};
    case Token::kFloat:
      return {.kind = Kind::kFloat, .text = number_text(token, false, reader)};
    case Token::kParameter:
      return {.kind = Kind::kParameter, .text = name(token, reader).text};
    default:
      return {.kind = Kind::kBoolean, .text = folded(token)};
  }
}

Expression variable_or_projection(Syntax node, Reader& reader) {
  Expression subject = variable(name(node[0], reader));
  if (node.has_one_child()) return subject;
  Expression map = make(Kind::kMapProjection, "", {}, subject);
  for (const Syntax member : node.all(Rule::kMember)) {
    if (member.has(Token::kStar)) {
      map.text = "*";
      continue;
    }
    const ast::Name& key = map.names.emplace_back(name(member.get(Token::kName), reader));
    if (member.has(Token::kDot)) {
      map.operands.push_back(
          make(Kind::kProperty, "", reader.place_of(member), reader.copy(subject, 0)));
      map.operands.back().names.push_back(key);
    } else {
      map.operands.push_back(member.has_one_child() ? variable(key)
                                                    : expression(member[2], reader));
    }
  }
  return map;
}

// Calls

/// The function that converts to a type of ISO GQL.
std::string_view conversion_to(Syntax type, const Reader& reader) {
  static constexpr std::pair<std::string_view, std::string_view> kConversions[] = {
      {" int integer int64 integer64 bigint signedinteger ", "tointeger"},
      {" float float64 double doubleprecision real ", "tofloat"},
      {" string varchar ", "tostring"},
      {" bool boolean ", "toboolean"},
      {" date ", "date"},
      {" localtime timewithouttimezone ", "localtime"},
      {" time zonedtime timewithtimezone ", "time"},
      {" localdatetime timestamp timestampwithouttimezone ", "localdatetime"},
      {" datetime zoneddatetime timestampwithtimezone ", "datetime"},
      {" duration ", "duration"},
  };
  const std::string wanted = " " + folded(type) + " ";
  for (const auto& [types, function] : kConversions) {
    if (types.find(wanted) != std::string_view::npos) return function;
  }
  reader.fail(type, "there is no cast to this type",
              "the types are INTEGER, FLOAT, STRING, BOOLEAN, DATE, DURATION, and LOCAL or ZONED "
              "with TIME or DATETIME");
}

/// As in ISO GQL, a time is local unless its text has a zone.
Expression typed_literal(Syntax node, Reader& reader) {
  Expression text = atom(node[1], reader);
  std::string function = folded(node[0]);
  if (function == "timestamp") function = "datetime";
  const std::size_t clock = function == "time" ? 0 : text.text.find('T');
  const bool has_zone = text.text.find_first_of("Z+-[", clock) != std::string::npos;
  if (function.ends_with("time") && !has_zone) function.insert(0, "local");
  return make(Kind::kCall, function, {}, std::move(text));
}

/// ISO's `TRIM(LEADING characters FROM text)`.
Expression trim(Syntax node, Reader& reader) {
  const std::string_view function = node.has(Token::kLeading)    ? "ltrim"
                                    : node.has(Token::kTrailing) ? "rtrim"
                                                                 : "btrim";
  Expression result = make(Kind::kCall, function, {});
  result.operands = expressions(node, reader);
  std::ranges::reverse(result.operands);
  return result;
}

/// The `exists` of Cypher before version 5.
Expression existence(Expression operand, support::Place place) {
  if (operand.kind != Kind::kPattern) {
    return make(Kind::kOperator, "NOT", place,
                make(Kind::kOperator, "IS NULL", place, std::move(operand)));
  }
  operand.kind = Kind::kExists;
  return operand;
}

Expression call(Syntax node, Reader& reader) {
  Expression result{.kind = Kind::kCall,
                    .distinct = node.has(Token::kDistinct),
                    .text = folded(node[0]),
                    .operands = expressions(node, reader)};
  if (result.text == "count" && result.operands.empty() && !node.has(Token::kStar)) {
    reader.fail(node, "count needs an argument", "write count(*) to count rows");
  }
  if (result.text != "count" && node.has(Token::kStar)) {
    reader.fail(node.get(Token::kStar), "only count takes *");
  }
  if (result.text == "exists" && result.operands.size() == 1) {
    return existence(std::move(result.operands[0]), reader.place_of(node));
  }
  return result;
}

// CASE

/// Whether one of the alternatives after WHEN holds for `subject`, whose reading `charged` so much.
Expression condition_of(Syntax when, const Expression& subject, std::size_t charged,
                        Reader& reader) {
  Expression any = make(Kind::kOperator, "OR", reader.place_of(when));
  for (const Syntax part : when) {
    if (part.is(Token::kThen)) break;
    if (part.is(Rule::kExpression)) {
      any.operands.push_back(
          make(Kind::kOperator, "=", reader.place_of(part), reader.copy(subject, charged)));
      any.operands.back().operands.push_back(expression(part, reader));
    } else if (!part.is(Rule::kNone)) {
      any.operands.push_back(apply_test(reader.copy(subject, charged), part, reader));
    }
  }
  return any.operands.size() == 1 ? std::move(any.operands[0]) : std::move(any);
}

Expression choice(Syntax node, Reader& reader) {
  const std::vector<Syntax> whens = node.all(Rule::kWhen);
  const auto unusual = std::ranges::find_if(whens, [](Syntax when) {
    return !when[1].is(Rule::kExpression) || !when[2].is(Token::kThen);
  });
  const bool has_subject = node[1].is(Rule::kExpression);
  if (unusual != whens.end() && !has_subject) {
    reader.fail(*unusual, "with no value after CASE, each WHEN takes one whole condition");
  }
  Expression result{.kind = Kind::kCase};
  const std::size_t before = reader.charged();
  Expression subject = has_subject ? expression(node[1], reader) : Expression{};
  const std::size_t charged = reader.charged() - before;
  if (has_subject && unusual == whens.end()) {
    result = make(Kind::kCaseOf, "", {}, std::exchange(subject, {}));
  }
  for (const Syntax when : whens) {
    result.operands.push_back(unusual == whens.end()
                                  ? expression(when[1], reader)
                                  : condition_of(when, subject, charged, reader));
    result.operands.push_back(expression(when.last(), reader));
  }
  const Syntax otherwise = node[node.child_count() - 2];
  result.operands.push_back(node.has(Token::kElse) ? expression(otherwise, reader)
                                                   : make(Kind::kNull, "", reader.place_of(node)));
  return result;
}

// What binds a variable

/// A list comprehension, a quantifier or reduce.
Expression iteration(Kind kind, Syntax node, Reader& reader) {
  Expression result{
      .kind = kind, .operands = expressions(node, reader), .names = names(node, reader)};
  std::optional<Expression> where = expression_of(Rule::kWhere, node, reader);
  std::optional<Expression> value = expression_of(Rule::kMapping, node, reader);
  if (kind == Kind::kComprehension) {
    if (!where) where = make(Kind::kBoolean, "true", reader.place_of(node));
    if (!value) value = variable(result.names[0]);
  }
  if (kind == Kind::kQuantifier) result.text = folded(node[0]);
  if (where) result.operands.push_back(std::move(*where));
  if (value) result.operands.push_back(std::move(*value));
  return result;
}

Expression unplaced_atom(Syntax node, Reader& reader) {
  switch (node.rule()) {
    case Rule::kVariable:
      return variable_or_projection(node, reader);
    case Rule::kBracketed:
      return expression(node[1], reader);
    case Rule::kList:
      return {.kind = Kind::kList, .operands = expressions(node, reader)};
    case Rule::kMap:
      return {
          .kind = Kind::kMap, .operands = expressions(node, reader), .names = names(node, reader)};
    case Rule::kCall:
      return call(node, reader);
    case Rule::kCast:
      return make(Kind::kCall, conversion_to(node[4], reader), {}, expression(node[2], reader));
    case Rule::kTrim:
      return trim(node, reader);
    case Rule::kTypedLiteral:
      return typed_literal(node, reader);
    case Rule::kChoice:
      return choice(node, reader);
    case Rule::kListComprehension:
      return iteration(Kind::kComprehension, node, reader);
    case Rule::kQuantified:
      return iteration(Kind::kQuantifier, node, reader);
    case Rule::kReduce:
      return iteration(Kind::kReduce, node, reader);
    case Rule::kSubquery:
    case Rule::kPatternComprehension:
    case Rule::kBarePattern:
    case Rule::kPathFunction:
      return subquery(node, reader);
    default:
      return token_atom(node, reader);
  }
}

}  // namespace

Expression atom(Syntax node, Reader& reader) {
  Expression result = unplaced_atom(node, reader);
  result.place = reader.place_of(node);
  return result;
}

}  // namespace pathfinder::gql::syntax
