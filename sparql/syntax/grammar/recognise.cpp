// Runs the generated parser on the tokens of our lexer. No other source file includes ANTLR.

#include <fmt/core.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "sparql/syntax/lexer.hpp"
#include "sparql/syntax/limits.hpp"
#include "sparql/syntax/tree.hpp"
#include "sparql/syntax/unexpected_token.hpp"
#include "sparql_grammar/SparqlParser.h"

namespace pathfinder::sparql::syntax {
namespace {

/// 1 for a bracket that opens, -1 for one that closes, and else 0.
constexpr int nesting_of(Token token) noexcept {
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

/// A stream that holds one token, which is all that an LL(1) parser asks for.
class Lookahead final : public antlr4::TokenStream {
 public:
  explicit Lookahead(const support::SourceText& source) : lexer_(source) { consume(); }

  [[nodiscard]] const Lexeme& lexeme() const noexcept { return lexeme_; }

  [[nodiscard]] bool may_be_less_than() const { return lexer_.may_be_less_than(lexeme_); }
  void take_as_less_than() { hold(lexer_.take_as_less_than(lexeme_)); }

  void consume() override { hold(lexer_.next()); }
  std::size_t LA(ssize_t /*distance*/) override { return type_; }
  antlr4::Token* LT(ssize_t /*distance*/) override { return &token_; }

  // Only adaptive prediction and ANTLR's own messages use the rest.
  ssize_t mark() override { unused(); }
  void release(ssize_t /*marker*/) override { unused(); }
  std::size_t index() override { unused(); }
  void seek(std::size_t /*index*/) override { unused(); }
  std::size_t size() override { unused(); }
  [[nodiscard]] std::string getSourceName() const override { unused(); }
  [[nodiscard]] antlr4::Token* get(std::size_t /*index*/) const override { unused(); }
  [[nodiscard]] antlr4::TokenSource* getTokenSource() const override { unused(); }
  std::string getText() override { unused(); }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { unused(); }
  std::string getText(antlr4::RuleContext* /*context*/) override { unused(); }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { unused(); }

 private:
  [[noreturn]] static void unused() { throw std::logic_error("the parser left LL(1)"); }

  void hold(const Lexeme& lexeme) {
    lexeme_ = lexeme;
    type_ = lexeme_.token == Token::kEnd ? EOF : static_cast<std::size_t>(lexeme_.token);
    token_.setType(type_);
  }

  Lexer lexer_;
  Lexeme lexeme_;
  std::size_t type_ = 0;
  antlr4::CommonToken token_{antlr4::Token::INVALID_TYPE};
};

/// Builds a Tree as the generated rules run, and ends at the first error.
class TreeParser final : public pathfinder_grammar::SparqlParser {
 public:
  TreeParser(const support::SourceText& source, Lookahead& input, Tree& tree,
             const support::Cancellation& cancellation);

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override {
    SparqlParser::enterRule(context, state, rule);
    if (!kLeavesNode[rule]) return;
    open_rules_.push_back(entries_.size());
    entries_.push_back({.begin = offset(), .rule = static_cast<Rule>(rule)});
  }

  antlr4::Token* consume() override {
    const Lexeme lexeme = input_.lexeme();
    if (lexeme.token == Token::kEnd) return getCurrentToken();
    cancellation_.check();
    count_brackets(lexeme);
    consumed_end_ = offset() + lexeme.text.size();
    entries_.push_back({.begin = offset(), .end = consumed_end_, .token = lexeme.token});
    choices_.clear();
    input_.consume();
    return getCurrentToken();
  }

  void note_choice() {
    choices_.push_back(getState());
    if (input_.may_be_less_than() && isExpectedToken(static_cast<std::size_t>(Token::kLess))) {
      input_.take_as_less_than();
    }
  }

  [[noreturn]] void fail() {
    TokenSet expected = to_set(getExpectedTokens());
    for (const std::size_t state : choices_) expected |= tokens_at(getATN().states[state]);
    reject_token(source_, input_.lexeme(), expected, [this](Rule rule) {
      return tokens_at(getATN().ruleToStartState[static_cast<std::size_t>(rule)]);
    });
  }

 private:
  void leave_rule(std::size_t rule) noexcept override {
    if (!kLeavesNode[rule] || std::uncaught_exceptions() > exceptions_at_start_) return;
    Tree::Entry& entry = entries_[open_rules_.back()];
    entry.size = entries_.size() - open_rules_.back();
    entry.end = consumed_end_;
    open_rules_.pop_back();
  }

  void count_brackets(const Lexeme& lexeme) {
    open_brackets_ += nesting_of(lexeme.token);
    if (open_brackets_ > kMaxNesting) {
      source_.fail(lexeme.text,
                   fmt::format("brackets are nested deeper than the limit of {}", kMaxNesting));
    }
  }

  [[nodiscard]] std::uint32_t offset() const noexcept {
    return input_.lexeme().text.data() - source_.text().data();
  }

  /// What can come next in the rule of `state`.
  TokenSet tokens_at(antlr4::atn::ATNState* state) const {
    return to_set(getATN().nextTokens(state, nullptr));
  }

  static TokenSet to_set(const antlr4::misc::IntervalSet& types) {
    TokenSet tokens;
    for (const ssize_t type : types.toList()) {
      if (type > 0) tokens.set(type);
      if (static_cast<std::size_t>(type) == EOF) tokens.set(static_cast<std::size_t>(Token::kEnd));
    }
    return tokens;
  }

  const support::SourceText& source_;
  Lookahead& input_;
  const support::Cancellation& cancellation_;
  std::pmr::vector<Tree::Entry>& entries_;
  std::vector<std::size_t> open_rules_;
  /// The states at which the parser has chosen since the last token. An optional part that it
  /// skipped there would have been right too.
  std::vector<std::size_t> choices_;
  std::size_t open_brackets_ = 0;
  std::uint32_t consumed_end_ = 0;
  int exceptions_at_start_ = std::uncaught_exceptions();
};

class FailAtFirstError final : public antlr4::ANTLRErrorStrategy {
 public:
  explicit FailAtFirstError(TreeParser& parser) : parser_(parser) {}

  void sync(antlr4::Parser* /*parser*/) override { parser_.note_choice(); }
  antlr4::Token* recoverInline(antlr4::Parser* /*parser*/) override { parser_.fail(); }
  void reportError(antlr4::Parser* /*parser*/,
                   const antlr4::RecognitionException& /*error*/) override {
    parser_.fail();
  }

  void reset(antlr4::Parser* /*parser*/) override {}
  void reportMatch(antlr4::Parser* /*parser*/) override {}
  void recover(antlr4::Parser* /*parser*/, std::exception_ptr /*error*/) override {}
  bool inErrorRecoveryMode(antlr4::Parser* /*parser*/) override { return false; }

 private:
  TreeParser& parser_;
};

TreeParser::TreeParser(const support::SourceText& source, Lookahead& input, Tree& tree,
                       const support::Cancellation& cancellation)
    : SparqlParser(&input),
      source_(source),
      input_(input),
      cancellation_(cancellation),
      entries_(tree.entries) {
  _buildParseTrees = false;
  _errHandler = std::make_shared<FailAtFirstError>(*this);
}

}  // namespace

Tree recognise(const support::SourceText& source, Rule start, std::pmr::memory_resource& memory,
               const support::Cancellation& cancellation) {
  constexpr std::size_t kEntriesOfShortQuery = 128;
  Tree tree{std::pmr::vector<Tree::Entry>(&memory)};
  tree.entries.reserve(kEntriesOfShortQuery);
  Lookahead input(source);
  TreeParser parser(source, input, tree, cancellation);
  if (start == Rule::kQuery) {
    parser.query();
  } else {
    parser.update();
  }
  return tree;
}

}  // namespace pathfinder::sparql::syntax
