#pragma once

#include <antlr4-runtime.h>

#include <cstddef>
#include <memory>
#include <vector>

namespace pathfinder::parsing {

/// The base of a generated parser.
///
/// ANTLR keeps the context of every rule until the parser is destroyed, even when it builds no
/// tree: about a kilobyte a triple. The two members here hide those of antlr4::Parser that the
/// generated code names, so that a context lives only as long as its rule runs.
class ParserBase : public antlr4::Parser {
 public:
  using antlr4::Parser::Parser;

 protected:
  /// Called as each rule ends, also during unwinding.
  virtual void leave_rule(std::size_t rule) noexcept = 0;

  void exitRule() {
    leave_rule(_ctx->getRuleIndex());
    antlr4::Parser::exitRule();
    _tracker.contexts.pop_back();
  }

  struct ContextStack {
    template <typename Context>
    Context* createInstance(antlr4::ParserRuleContext* parent, std::size_t state) {
      contexts.push_back(std::make_unique<Context>(parent, state));
      return static_cast<Context*>(contexts.back().get());
    }

    std::vector<std::unique_ptr<antlr4::ParserRuleContext>> contexts;
  };

  ContextStack _tracker;
};

}  // namespace pathfinder::parsing
