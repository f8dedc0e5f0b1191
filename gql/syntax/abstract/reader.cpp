#include "gql/syntax/abstract/reader.hpp"

#include "parsing/limits.hpp"

namespace pathfinder::gql::syntax {
namespace {

/// About what a node of the parse tree becomes, apart from its children and its text.
std::size_t abstract_size(Syntax node) {
  switch (node.rule()) {
    case Rule::kNone:
      return node.is(Token::kName) ? sizeof(ast::Name) : 0;
    case Rule::kExpression:
    case Rule::kProperty:
    case Rule::kSubscript:
    case Rule::kLabelTest:
    case Rule::kMember:
      return sizeof(ast::Expression);
    case Rule::kInfix:
    case Rule::kTest:
      return 3 * sizeof(ast::Expression);
    case Rule::kNode:
    case Rule::kFirstNode:
    case Rule::kEdge:
    case Rule::kSubpath:
    case Rule::kArrow:
      return sizeof(ast::PathElement);
    case Rule::kPathPattern:
      return sizeof(ast::PathPattern);
    case Rule::kLabelFactor:
    case Rule::kStep:
      return sizeof(ast::Regex);
    case Rule::kChange:
      return sizeof(ast::Change);
    case Rule::kBranch:
      return node.child_count() * sizeof(ast::Clause) + 2 * sizeof(ast::Query);
    case Rule::kBarePattern:
    case Rule::kPathFunction:
    case Rule::kSubquery:
      return 2 * sizeof(ast::Clause);
    default:
      return 0;
  }
}

}  // namespace

void Reader::charge_for(Syntax node) {
  std::size_t bytes = node.text().size();
  node.walk([&](Syntax part) {
    const bool is_prefix = part.is(Token::kNot) || part.is(Token::kDash) || part.is(Token::kPlus);
    bytes += is_prefix ? sizeof(ast::Expression) : abstract_size(part);
    return true;
  });
  charge(bytes, node.text());
}

std::size_t Reader::hand_over() {
  const std::size_t bytes = memory_.size();
  memory_.resize(0);
  return bytes;
}

ast::Expression Reader::copy(const ast::Expression& expression, std::size_t charged_within) {
  const support::Place place = expression.place;
  charge(charged_within + place.size * sizeof expression,
         source_.text().substr(place.offset, place.size));
  return expression;
}

void Reader::charge(std::size_t bytes, std::string_view part) {
  parsing::check_expanded_size(memory_.size() + bytes, part, source_);
  memory_.grow(bytes);
}

}  // namespace pathfinder::gql::syntax
