#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory_resource>
#include <string_view>
#include <vector>

#include "gql_grammar/symbols.hpp"
#include "support/cancellation.hpp"
#include "support/source_text.hpp"

namespace pathfinder::gql::syntax {

/// A word, a literal or a punctuation mark, as it is without regard to what stands around it.
struct Piece {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  /// Of an opening bracket: how many pieces on the one after its closing bracket is; 0 if not
  /// known.
  std::uint32_t span = 0;
  Token token = Token::kNone;  ///< kEnd for a semicolon too
  bool is_word = false;        ///< a keyword, or a name with no backticks and no `?`

  [[nodiscard]] bool may_be_name() const noexcept { return is_word || token == Token::kName; }
};

/// Cuts a source into pieces, and looks ahead any distance. Each piece is read once, and matched
/// with its closing bracket then, so looking past brackets keeps parsing linear.
///
/// Positions count from the current piece. Whatever reads on throws SyntaxError for a string, a
/// name or a comment that is not closed, and for brackets past the limit.
class Scanner {
 public:
  Scanner(const support::SourceText& source, std::size_t offset, std::pmr::memory_resource& memory,
          const support::Cancellation& cancellation)
      : source_(source),
        text_(source.text()),
        cancellation_(cancellation),
        at_(offset),
        ahead_(&memory) {}

  /// Past the last piece, kEnd, placed right behind it.
  Piece operator[](std::size_t at) {
    while (ahead_.size() <= at) read_piece();
    return ahead_[at];
  }
  [[nodiscard]] bool is(std::size_t at, Token token) { return (*this)[at].token == token; }
  /// Whether it is this word, which is in capitals, in any letter case.
  [[nodiscard]] bool spells(std::size_t at, std::string_view word);
  /// Whether no space comes before it. Needs a position above 0.
  [[nodiscard]] bool is_attached(std::size_t at) { return (*this)[at].begin == ahead_[at - 1].end; }
  /// The next position, or for an opening bracket the one after its closing bracket. A bracket that
  /// is not closed lasts until the kEnd.
  std::size_t skip(std::size_t at);

  /// Drops `count` pieces, and gives their text.
  std::string_view take(std::size_t count);

 private:
  struct OpenBracket {
    std::size_t number;  ///< of its piece, from the start of the text
    bool may_be_arrow;
  };

  void read_piece();
  void match_brackets(const Piece& piece);

  // Each of these starts at `at_`, and leaves it behind what it has read.
  void skip_space();
  Token read_token();
  Token read_word();
  Token read_number();
  Token read_punctuation();
  void read_quoted();
  bool take_iri();
  bool take_name();

  [[nodiscard]] bool is_at_dashed_comment() const;
  [[nodiscard]] char peek(std::size_t ahead = 0) const noexcept {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  const support::SourceText& source_;
  std::string_view text_;
  const support::Cancellation& cancellation_;
  std::size_t at_;
  std::pmr::deque<Piece> ahead_;
  std::size_t taken_ = 0;
  Piece last_read_;
  std::vector<OpenBracket> open_;
};

constexpr bool opens(Token token) noexcept {
  return token == Token::kOpenParen || token == Token::kOpenSquare || token == Token::kOpenBrace;
}

constexpr bool closes(Token token) noexcept {
  return token == Token::kCloseParen || token == Token::kCloseSquare || token == Token::kCloseBrace;
}

}  // namespace pathfinder::gql::syntax
