#pragma once

#include <antlr4-runtime.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <vector>

#include "parsing/antlr_adapters.hpp"
#include "parsing/limits.hpp"
#include "parsing/tokens.hpp"
#include "parsing/tree.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::parsing {

/// Runs a generated parser on the tokens of a lexer of ours. It builds a Tree as the rules run, and
/// ends at the first error.
///
/// `Language` has
/// - the types Symbols, Parser (the generated one), and Lexer, with `source()` and
///   `next(Expectation)`;
/// - `nesting_of(token)`: 1 for a bracket that opens, -1 for one that closes, and else 0;
/// - `kReject(lexer, found, expected, first_of)`, which throws the SyntaxError for a token.
template <typename Language>
class TreeParser final : public Language::Parser, Expectation<typename Language::Symbols> {
  using Symbols = typename Language::Symbols;
  using Generated = typename Language::Parser;
  using Token = typename Symbols::Token;
  using Rule = typename Symbols::Rule;
  using State = antlr4::atn::ATNState;

 public:
  /// The arguments outlive the parser.
  TreeParser(typename Language::Lexer& lexer, Tree<Symbols>& tree,
             const support::Cancellation& cancellation)
      : Generated(nullptr), lexer_(lexer), cancellation_(cancellation), entries_(tree.entries) {
    constexpr std::size_t kEntriesOfShortQuery = 128;
    entries_.reserve(kEntriesOfShortQuery);
    this->_input = &input_;
    this->_buildParseTrees = false;
    this->_errHandler = std::make_shared<FailAtFirstError<TreeParser>>(*this);
  }

  /// Empties the tree and reads a token. The function of `rule` is then to be called.
  void start(Rule rule) {
    entries_.clear();
    this->setState(antlr4::atn::ATNState::INVALID_STATE_NUMBER);
    advance(start_of(rule));
  }

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override {
    Generated::enterRule(context, state, rule);
    if (!Symbols::kLeavesNode[rule]) return;
    open_rules_.push_back(entries_.size());
    entries_.push_back({.begin = offset(), .rule = static_cast<Rule>(rule)});
  }

  antlr4::Token* consume() override {
    if (lexeme_.token == Token::kEnd) return this->getCurrentToken();
    cancellation_.check();
    if (const int nesting = Language::nesting_of(lexeme_.token); nesting != 0) {
      open_brackets_ += nesting;
      check_nesting(open_brackets_, lexeme_.text, lexer_.source());
    }
    consumed_end_ = offset() + lexeme_.text.size();
    entries_.push_back({.begin = offset(), .end = consumed_end_, .token = lexeme_.token});
    advance(atn_.states[this->getState()]->transitions[0]->target);
    return this->getCurrentToken();
  }

  void note_choice() { choices_.push_back(this->getState()); }

  [[noreturn]] void fail() {
    TokenSet<Symbols> expected = to_set(this->getExpectedTokens());
    for (const std::size_t state : choices_) expected = expected | tokens_at(atn_.states[state]);
    Language::kReject(lexer_, lexeme_, expected,
                      [this](Rule rule) { return tokens_at(start_of(rule)); });
    std::terminate();
  }

 private:
  /// Reads the token that the parser will look at in `state`.
  void advance(State* state) {
    next_state_ = state;
    choices_.clear();
    lexeme_ = lexer_.next(*this);
    input_.hold(lexeme_.token == Token::kEnd ? antlr4::Token::EOF
                                             : static_cast<std::size_t>(lexeme_.token));
  }

  [[nodiscard]] bool allows(Token token) const override {
    State* state = next_state_;
    for (const antlr4::RuleContext* rule = this->_ctx;;) {
      const antlr4::misc::IntervalSet& types = atn_.nextTokens(state);
      if (types.contains(static_cast<std::size_t>(token))) return true;
      const bool rule_may_end = types.contains(antlr4::Token::EPSILON);
      if (!rule_may_end || rule == nullptr || rule->parent == nullptr) return false;
      const auto* call = atn_.states[rule->invokingState]->transitions[0];
      state = static_cast<const antlr4::atn::RuleTransition*>(call)->followState;
      rule = static_cast<const antlr4::RuleContext*>(rule->parent);
    }
  }

  void leave_rule(std::size_t rule) noexcept override {
    if (!Symbols::kLeavesNode[rule] || std::uncaught_exceptions() > exceptions_at_start_) return;
    auto& entry = entries_[open_rules_.back()];
    entry.size = entries_.size() - open_rules_.back();
    entry.end = std::max(consumed_end_, entry.begin);
    open_rules_.pop_back();
  }

  [[nodiscard]] std::uint32_t offset() const noexcept {
    return lexer_.source().place_of(lexeme_.text).offset;
  }

  [[nodiscard]] State* start_of(Rule rule) const {
    return atn_.ruleToStartState[static_cast<std::size_t>(rule)];
  }

  /// What can come next in the rule of `state`.
  TokenSet<Symbols> tokens_at(State* state) const { return to_set(atn_.nextTokens(state)); }

  static TokenSet<Symbols> to_set(const antlr4::misc::IntervalSet& types) {
    TokenSet<Symbols> tokens;
    for (const ssize_t type : types.toList()) {
      if (type > 0) tokens.insert(static_cast<Token>(type));
      if (static_cast<std::size_t>(type) == antlr4::Token::EOF) tokens.insert(Token::kEnd);
    }
    return tokens;
  }

  const antlr4::atn::ATN& atn_ = this->getATN();
  typename Language::Lexer& lexer_;
  const support::Cancellation& cancellation_;
  std::pmr::vector<typename Tree<Symbols>::Entry>& entries_;
  OneTokenStream input_;
  Lexeme<Symbols> lexeme_;
  State* next_state_ = nullptr;
  std::vector<std::size_t> open_rules_;
  /// The states at which the parser has chosen since the last token. An optional part that it
  /// skipped there would have been right too.
  std::vector<std::size_t> choices_;
  std::size_t open_brackets_ = 0;
  std::uint32_t consumed_end_ = 0;
  int exceptions_at_start_ = std::uncaught_exceptions();
};

}  // namespace pathfinder::parsing
