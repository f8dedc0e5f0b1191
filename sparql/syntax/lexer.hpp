#pragma once

#include <cstddef>
#include <string_view>

#include "parsing/tokens.hpp"
#include "sparql_grammar/symbols.hpp"
#include "support/source_text.hpp"

namespace pathfinder::sparql::syntax {

using Lexeme = parsing::Lexeme<Symbols>;

/// Cuts a source into the tokens of Sparql.g4, taking the longest that fits.
///
/// It is written by hand because ANTLR's lexer, which copies the text to UTF-32 and reads its cache
/// under a process-wide lock, took longer on a one-triple query than all of parsing does with this.
class Lexer {
 public:
  explicit Lexer(const support::SourceText& source) noexcept
      : source_(source), text_(source.text()) {}

  /// After the last token, kEnd, placed right behind it. What is no token comes as kUnknown.
  /// Throws SyntaxError for a string that is not closed.
  Lexeme next(const parsing::Expectation<Symbols>& expectation);

  [[nodiscard]] const support::SourceText& source() const noexcept { return source_; }

 private:
  // Each of these starts at `at_`, and leaves it behind what it has read.
  void skip_space();
  Token read_token();
  Token read_string();
  Token read_word();
  Token read_punctuation();
  // These return kNone, and may leave `at_` anywhere, if the text is something else.
  Token read_iri();
  Token read_number();
  Token read_variable();
  Token read_blank_label();
  Token read_language_tag();
  Token read_prefixed_name();

  using CharacterClass = bool (*)(char32_t);
  /// Takes one character of the class, which may be written as `\uXXXX`.
  bool take(CharacterClass is_wanted);
  bool take_local_character(CharacterClass is_wanted);
  /// Takes characters while `take_one` does, and dots that such a character follows.
  template <typename TakeOne>
  void take_dotted(TakeOne take_one);
  std::size_t take_bytes(CharacterClass is_wanted);
  bool take_exponent();
  void take_direction();

  [[nodiscard]] char peek(std::size_t ahead = 0) const noexcept {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  const support::SourceText& source_;
  std::string_view text_;
  std::size_t at_ = 0;
  /// No prefix starts before here. Without it, `true-true-true-...` would take quadratic time.
  std::size_t no_prefix_before_ = 0;
  /// The end of the last word that is several keywords.
  std::size_t keywords_until_ = 0;
};

}  // namespace pathfinder::sparql::syntax
