#include "gql/syntax/abstract/labels.hpp"

#include <utility>

#include "gql/syntax/abstract/literals.hpp"

namespace pathfinder::gql::syntax {
namespace {

using ast::LabelExpression;
using Kind = LabelExpression::Kind;

LabelExpression label_expression(Syntax node, const Reader& reader) {
  while (node.has_one_child()) node = node[0];
  if (node.is(Token::kName)) return {.name = name(node, reader)};
  LabelExpression result{.kind = Kind::kAny, .name = {.place = reader.place_of(node)}};
  if (node.is(Token::kPercent)) return result;

  bool is_negated = false;
  for (const Syntax child : node) {
    if (child.is(Token::kBang)) is_negated = !is_negated;
    if (!child.is(Rule::kNone) || child.is(Token::kName) || child.is(Token::kPercent)) {
      result.operands.push_back(label_expression(child, reader));
    }
  }
  if (node.is(Rule::kLabelFactor) && !is_negated) return std::move(result.operands[0]);
  result.kind = is_negated ? Kind::kNot : node.is(Rule::kLabelUnion) ? Kind::kOr : Kind::kAnd;
  return result;
}

}  // namespace

LabelExpression all_labels(const std::vector<Syntax>& unions, const Reader& reader) {
  if (unions.size() == 1) return label_expression(unions[0], reader);
  LabelExpression all{.kind = Kind::kAnd};
  all.name.place = span(reader.place_of(unions.front()), reader.place_of(unions.back()));
  for (const Syntax node : unions) all.operands.push_back(label_expression(node, reader));
  return all;
}

}  // namespace pathfinder::gql::syntax
