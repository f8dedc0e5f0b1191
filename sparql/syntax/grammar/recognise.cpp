// Runs the generated parser on the tokens of our lexer. No other file of SPARQL includes ANTLR.

#include "parsing/tree_parser.hpp"
#include "sparql/syntax/lexer.hpp"
#include "sparql/syntax/tree.hpp"
#include "sparql/syntax/unexpected_token.hpp"
#include "sparql_grammar/SparqlParser.h"

namespace pathfinder::sparql::syntax {
namespace {

struct Language {
  using Symbols = syntax::Symbols;
  using Lexer = syntax::Lexer;
  using Parser = pathfinder_grammar::SparqlParser;

  static constexpr auto kReject = reject_token;

  static constexpr int nesting_of(Token token) noexcept {
    switch (token) {
      case Token::kOpenBrace:
      case Token::kOpenParen:
      case Token::kOpenSquare:
      case Token::kOpenTripleTerm:
      case Token::kOpenReified:
      case Token::kOpenAnnotation:
        return 1;
      case Token::kCloseBrace:
      case Token::kCloseParen:
      case Token::kCloseSquare:
      case Token::kCloseTripleTerm:
      case Token::kCloseReified:
      case Token::kCloseAnnotation:
        return -1;
      default:
        return 0;
    }
  }
};

}  // namespace

Tree recognise(const support::SourceText& source, Rule start, std::pmr::memory_resource& memory,
               const support::Cancellation& cancellation) {
  Tree tree{std::pmr::vector<Tree::Entry>(&memory)};
  Lexer lexer(source);
  parsing::TreeParser<Language> parser(lexer, tree, cancellation);
  parser.start(start);
  if (start == Rule::kQuery) {
    parser.query();
  } else {
    parser.update();
  }
  return tree;
}

}  // namespace pathfinder::sparql::syntax
