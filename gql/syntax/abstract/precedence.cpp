#include "gql/syntax/abstract/precedence.hpp"

#include <algorithm>

namespace pathfinder::gql::syntax {

Level level_of(Syntax node) {
  if (!node.is(Rule::kInfix)) return node.is(Rule::kTest) ? Level::kPredicate : Level::kSuffix;
  switch (node[0].token()) {
    case Token::kOr:
      return Level::kOr;
    case Token::kXor:
      return Level::kXor;
    case Token::kAnd:
      return Level::kAnd;
    case Token::kMatches:
    case Token::kIn:
    case Token::kStarts:
    case Token::kEnds:
    case Token::kContains:
      return Level::kPredicate;
    case Token::kPlus:
    case Token::kDash:
    case Token::kTwoBars:
      return Level::kSum;
    case Token::kStar:
    case Token::kSlash:
    case Token::kPercent:
      return Level::kProduct;
    case Token::kCaret:
      return Level::kPower;
    default:
      return Level::kComparison;
  }
}

bool is_prefix(Syntax node) {
  return node.is(Token::kNot) || node.is(Token::kPlus) || node.is(Token::kDash);
}

bool is_suffix(Syntax node) {
  return node.is(Rule::kProperty) || node.is(Rule::kSubscript) || node.is(Rule::kLabelTest);
}

std::size_t levels_in(Syntax row) {
  std::size_t most = 0;
  std::size_t operators = 0;
  std::size_t suffixes = 0;
  std::size_t most_suffixes = 0;
  bool has_logic = false;
  for (const Syntax node : row) {
    suffixes = is_suffix(node) ? suffixes + 1 : 0;
    most_suffixes = std::max(most_suffixes, suffixes);
    if (node.is(Rule::kInfix) && level_of(node) <= Level::kAnd) {
      has_logic = true;
      operators = 0;
    } else if (node.is(Rule::kInfix) || is_prefix(node)) {
      ++operators;
    } else if (node.is(Rule::kTest)) {
      operators += 3;
    }
    most = std::max(most, operators);
  }
  return 1 + most + most_suffixes + (has_logic ? 1 : 0);
}

}  // namespace pathfinder::gql::syntax
