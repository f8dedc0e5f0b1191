#include "sparql/syntax/lexer.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "parsing/escapes.hpp"
#include "sparql/syntax/built_ins.hpp"
#include "sparql/syntax/escapes.hpp"
#include "support/iri.hpp"
#include "support/name_characters.hpp"
#include "support/utf8.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using support::names::continues_label;
using support::names::continues_variable;
using support::names::is_ascii_letter;
using support::names::is_digit;
using support::names::is_letter;
using support::names::starts_label;
using support::names::within;

bool is_alphanumeric(char32_t code) { return is_ascii_letter(code) || is_digit(code); }
bool is_hexadecimal(char32_t code) { return is_digit(code) || within(code | 0x20, 'a', 'f'); }
bool is_colon(char32_t code) { return code == ':'; }

Token keyword(std::string_view word) {
  if (unescape_name(word) == "a") return Token::kA;  // the one keyword whose case matters
  const std::string capitals = keyword_form(word);
  return find_built_in(capitals) != nullptr ? Token::kBuiltIn
                                            : parsing::token_spelled<Symbols>(capitals);
}

/// The longest keyword that `word` starts with; kNone if there is none.
Lexeme leading_keyword(std::string_view word) {
  constexpr std::size_t kLongestKeyword = std::string_view("ENCODE_FOR_URI").size();
  for (word = word.substr(0, kLongestKeyword); !word.empty(); word.remove_suffix(1)) {
    if (const Token token = keyword(word); token != Token::kNone) return {token, word};
  }
  return {};
}

/// Whether `word` is keywords and numbers with no space between them, as LIMIT10OFFSET5 and
/// FILTERsameTerm are. A bracket follows the name of a function, so that comes last.
bool is_run_of_keywords(std::string_view word) {
  if (word.find('\\') != std::string_view::npos) return false;
  while (!word.empty()) {
    const Lexeme first = leading_keyword(word);
    if (first.token == Token::kNone) return false;
    word.remove_prefix(first.text.size());
    if (first.token == Token::kBuiltIn) return word.empty();
    word.remove_prefix(std::min(word.find_first_not_of("0123456789"), word.size()));
  }
  return true;
}

}  // namespace

Lexeme Lexer::next(const parsing::Expectation<Symbols>& expectation) {
  const std::size_t previous_end = at_;
  skip_space();
  if (at_ == text_.size()) return {Token::kEnd, text_.substr(previous_end, 0)};
  const std::size_t start = at_;
  Token token = read_token();
  // SPARQL 1.1 reads `?a<<urn:b>` as `<` and an IRI.
  if ((token == Token::kOpenReified || token == Token::kOpenTripleTerm) &&
      expectation.allows(Token::kLess)) {
    const std::size_t end = std::exchange(at_, start + 1);
    const bool is_less_than = read_iri() == Token::kIri;
    at_ = is_less_than ? start + 1 : end;
    if (is_less_than) token = Token::kLess;
  }
  return {token, text_.substr(start, at_ - start)};
}

void Lexer::skip_space() {
  for (;;) {
    take_bytes([](char32_t c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; });
    if (peek() != '#') return;
    take_bytes([](char32_t c) { return c != '\n' && c != '\r'; });
  }
}

Token Lexer::read_token() {
  const std::size_t start = at_;
  Token token = Token::kNone;
  switch (peek()) {
    case '"':
    case '\'':
      return read_string();
    case '<':
      token = read_iri();
      break;
    case '?':
    case '$':
      token = read_variable();
      break;
    case '_':
      token = read_blank_label();
      break;
    case '@':
      token = read_language_tag();
      break;
    case '+':
    case '-':
    case '.':
      token = read_number();
      break;
    default:
      token = is_digit(peek()) ? read_number() : read_prefixed_name();
  }
  if (token != Token::kNone) return token;
  at_ = start;
  const bool is_word = take(is_letter);
  at_ = start;
  return is_word ? read_word() : read_punctuation();
}

Token Lexer::read_string() {
  const std::size_t start = at_;
  const char quote = peek();
  const bool is_long = peek(1) == quote && peek(2) == quote;
  const std::string_view quotes = text_.substr(start, is_long ? 3 : 1);
  for (at_ += quotes.size(); at_ < text_.size(); at_ += peek() == '\\' ? 2 : 1) {
    if (peek() == quote && text_.substr(at_).starts_with(quotes)) {
      at_ += quotes.size();
      return Token::kString;
    }
    if (!is_long && (peek() == '\n' || peek() == '\r')) break;
  }
  source_.fail(quotes, "this string is not closed",
               is_long ? "" : R"(for a line break, write \n or put the string in """)");
}

// The standard takes the longest token, so keywords need no space between them. Any other word is
// left whole, for a better message.
Token Lexer::read_word() {
  const std::size_t start = at_;
  if (start >= keywords_until_) {
    while (take(continues_variable)) {
    }
    const std::string_view word = text_.substr(start, at_ - start);
    if (const Token token = keyword(word); token != Token::kNone) return token;
    if (!is_run_of_keywords(word)) return Token::kUnknown;
    keywords_until_ = at_;
  }
  const Lexeme first = leading_keyword(text_.substr(start, keywords_until_ - start));
  at_ = start + std::max<std::size_t>(first.text.size(), 1);
  return first.token != Token::kNone ? first.token : Token::kUnknown;
}

Token Lexer::read_punctuation() {
  for (const std::size_t size : {3, 2, 1}) {
    const std::string_view spelling = text_.substr(at_, size);
    if (const Token token = parsing::token_spelled<Symbols>(spelling); token != Token::kNone) {
      at_ += spelling.size();
      return token;
    }
  }
  support::next_code_point(text_, at_);
  return Token::kUnknown;
}

Token Lexer::read_iri() {
  ++at_;
  while (support::is_iri_byte(peek()) || peek() == '\\') ++at_;
  if (peek() != '>') return Token::kNone;
  ++at_;
  return Token::kIri;
}

Token Lexer::read_number() {
  const bool has_sign = peek() == '+' || peek() == '-';
  if (has_sign) ++at_;
  const bool has_digits = take_bytes(is_digit) > 0;
  const std::size_t integer_end = at_;
  if (peek() == '.') {
    ++at_;
    const bool has_decimals = take_bytes(is_digit) > 0;
    const bool has_exponent = (has_digits || has_decimals) && take_exponent();
    if (!has_decimals && !has_exponent) at_ = integer_end;  // the dot ends a triple
  } else if (has_digits) {
    take_exponent();
  }
  if (at_ == integer_end && !has_digits) return Token::kNone;
  if (has_sign) return Token::kSignedNumber;
  return at_ == integer_end ? Token::kInteger : Token::kFraction;
}

Token Lexer::read_variable() {
  ++at_;
  if (!take(starts_label)) return Token::kNone;
  while (take(continues_variable)) {
  }
  return Token::kVariable;
}

Token Lexer::read_blank_label() {
  ++at_;
  if (!take(is_colon) || !take(starts_label)) return Token::kNone;
  take_dotted([this] { return take(continues_label); });
  return Token::kBlankLabel;
}

Token Lexer::read_language_tag() {
  ++at_;
  if (take_bytes(is_ascii_letter) == 0) return Token::kNone;
  while (peek() == '-' && is_alphanumeric(peek(1))) {
    ++at_;
    take_bytes(is_alphanumeric);
  }
  take_direction();
  return Token::kLanguageTag;
}

// In SPARQL 1.1 the dashes of `"a"@en--STRLEN(?x)` are two signs, and they stay so before a keyword
// or a name.
void Lexer::take_direction() {
  if (peek() != '-' || peek(1) != '-') return;
  const std::size_t dashes = std::exchange(at_, at_ + 2);
  const std::string_view word = text_.substr(dashes + 2, take_bytes(is_ascii_letter));
  if (word.empty() || keyword(word) != Token::kNone || take(continues_label) || take(is_colon)) {
    at_ = dashes;
  }
}

Token Lexer::read_prefixed_name() {
  if (at_ < no_prefix_before_) return Token::kNone;
  if (take(is_letter)) take_dotted([this] { return take(continues_label); });
  if (!take(is_colon)) {
    no_prefix_before_ = at_;
    return Token::kNone;
  }
  if (take_local_character(starts_label)) {
    take_dotted([this] { return take_local_character(continues_label); });
  }
  return Token::kPrefixedName;
}

bool Lexer::take(CharacterClass is_wanted) {
  char32_t code = static_cast<unsigned char>(peek());
  std::size_t end = at_ + 1;
  if (code >= 0x80) {
    end = at_;
    code = support::next_code_point(text_, end);
  } else if (code == '\\') {
    const auto escape = parsing::code_point_escape(text_.substr(at_));
    if (!escape) return false;
    code = escape->code;
    end = at_ + escape->size;
  }
  if (!is_wanted(code)) return false;
  at_ = end;
  return true;
}

bool Lexer::take_local_character(CharacterClass is_wanted) {
  if (take(is_wanted) || take(is_colon)) return true;
  constexpr std::string_view kEscapable = "_~.-!$&'()*+,;=/?#@%";
  if (peek() == '\\' && kEscapable.find(peek(1)) != std::string_view::npos) {
    at_ += 2;
  } else if (peek() == '%' && is_hexadecimal(peek(1)) && is_hexadecimal(peek(2))) {
    at_ += 3;
  } else {
    return false;
  }
  return true;
}

template <typename TakeOne>
void Lexer::take_dotted(TakeOne take_one) {
  std::size_t end = 0;
  do {
    end = at_;
    while (peek() == '.') ++at_;
  } while (take_one());
  at_ = end;
}

std::size_t Lexer::take_bytes(CharacterClass is_wanted) {
  const std::size_t start = at_;
  while (at_ < text_.size() && is_wanted(static_cast<unsigned char>(text_[at_]))) ++at_;
  return at_ - start;
}

bool Lexer::take_exponent() {
  const std::size_t digits = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
  if ((peek() != 'e' && peek() != 'E') || !is_digit(peek(digits))) return false;
  at_ += digits;
  take_bytes(is_digit);
  return true;
}

}  // namespace pathfinder::sparql::syntax
