#pragma once

#include <antlr4-runtime.h>

#include <cstddef>
#include <exception>
#include <stdexcept>
#include <string>

/// The interfaces that ANTLR's runtime wants of its input and of error handling, for a TreeParser.
namespace pathfinder::parsing {

/// A stream that holds one token, which is all that an LL(1) parser asks for.
class OneTokenStream final : public antlr4::TokenStream {
 public:
  void hold(std::size_t type) {
    type_ = type;
    token_.setType(type);
  }

  std::size_t LA(ssize_t /*distance*/) override { return type_; }
  antlr4::Token* LT(ssize_t /*distance*/) override { return &token_; }

  // Only adaptive prediction and the parts of ANTLR that we replace use the rest.
  void consume() override { unused(); }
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

  std::size_t type_ = 0;
  antlr4::CommonToken token_{antlr4::Token::INVALID_TYPE};
};

template <typename Parser>
class FailAtFirstError final : public antlr4::ANTLRErrorStrategy {
 public:
  explicit FailAtFirstError(Parser& parser) : parser_(parser) {}

  void sync(antlr4::Parser* /*parser*/) override { parser_.note_choice(); }
  antlr4::Token* recoverInline(antlr4::Parser* /*parser*/) override {
    parser_.fail();
    return nullptr;
  }
  void reportError(antlr4::Parser* /*parser*/,
                   const antlr4::RecognitionException& /*error*/) override {
    parser_.fail();
  }

  void reset(antlr4::Parser* /*parser*/) override {}
  void reportMatch(antlr4::Parser* /*parser*/) override {}
  void recover(antlr4::Parser* /*parser*/, std::exception_ptr /*error*/) override {}
  bool inErrorRecoveryMode(antlr4::Parser* /*parser*/) override { return false; }

 private:
  Parser& parser_;
};

}  // namespace pathfinder::parsing
