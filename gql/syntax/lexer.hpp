#pragma once

#include <cstddef>
#include <memory_resource>

#include "gql/syntax/scanner.hpp"
#include "parsing/tokens.hpp"

namespace pathfinder::gql::syntax {

using Lexeme = parsing::Lexeme<Symbols>;
using Expectation = parsing::Expectation<Symbols>;

/// Makes the tokens of Gql.g4 from the pieces of a Scanner, by what the parser expects and by what
/// follows.
class Lexer {
 public:
  Lexer(const support::SourceText& source, std::size_t offset, std::pmr::memory_resource& memory,
        const support::Cancellation& cancellation)
      : source_(source), pieces_(source, offset, memory, cancellation) {}

  /// kEnd for a semicolon, and with no text after the last token. What is no token comes as
  /// kUnknown. Throws what the Scanner does.
  Lexeme next(const Expectation& expectation);

  [[nodiscard]] bool is_finished() const noexcept { return last_.text.empty(); }
  /// The one before that which `next` gave last.
  [[nodiscard]] const Lexeme& previous() const noexcept { return previous_; }
  [[nodiscard]] const support::SourceText& source() const noexcept { return source_; }

 private:
  const support::SourceText& source_;
  Scanner pieces_;
  Lexeme previous_;
  Lexeme last_;
};

}  // namespace pathfinder::gql::syntax
