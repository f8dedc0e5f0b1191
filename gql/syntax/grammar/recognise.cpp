// Runs the generated parser on the tokens of our lexer. No other file of GQL includes ANTLR.

#include "gql/syntax/lexer.hpp"
#include "gql/syntax/tree.hpp"
#include "gql/syntax/unexpected_token.hpp"
#include "gql_grammar/GqlParser.h"
#include "parsing/tree_parser.hpp"

namespace pathfinder::gql::syntax {
namespace {

struct Language {
  using Symbols = syntax::Symbols;
  using Lexer = syntax::Lexer;
  using Parser = pathfinder_grammar::GqlParser;

  static constexpr auto kReject = reject_token;

  static constexpr int nesting_of(Token token) noexcept {
    switch (token) {
      case Token::kOpenBrace:
      case Token::kOpenParen:
      case Token::kOpenPattern:
      case Token::kOpenSubpath:
      case Token::kOpenSquare:
      case Token::kOpenListComprehension:
      case Token::kOpenPatternComprehension:
      case Token::kOpenEdge:
      case Token::kOpenArrow:
      case Token::kCase:
        return 1;
      case Token::kCloseBrace:
      case Token::kCloseParen:
      case Token::kCloseSquare:
      case Token::kCloseEdge:
      case Token::kCloseArrow:
      case Token::kEndCase:
        return -1;
      default:
        return 0;
    }
  }
};

}  // namespace

void recognise(const support::SourceText& source, std::size_t offset,
               std::pmr::memory_resource& memory, const support::Cancellation& cancellation,
               const std::function<void(Syntax)>& visit) {
  parsing::Tree<Symbols> tree{decltype(tree.entries)(&memory)};
  Lexer lexer(source, offset, memory, cancellation);
  parsing::TreeParser<Language> parser(lexer, tree, cancellation);
  do {
    parser.start(Rule::kStatement);
    parser.statement();
    if (tree.entries.size() > 1) visit(Syntax(tree, source));
  } while (!lexer.is_finished());
}

}  // namespace pathfinder::gql::syntax
