#include "gql/syntax/scanner.hpp"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>

#include "parsing/limits.hpp"
#include "parsing/tokens.hpp"
#include "support/iri.hpp"
#include "support/name_characters.hpp"
#include "support/spelling.hpp"
#include "support/utf8.hpp"

namespace pathfinder::gql::syntax {
namespace {

using support::names::is_digit;
using support::names::within;

bool is_wide_space(char32_t code) {
  return code == 0xA0 || code == 0x1680 || within(code, 0x2000, 0x200A) || code == 0x2028 ||
         code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
}

bool starts_name(char32_t code) {
  constexpr char32_t kMicro = 0xB5;
  return support::names::is_letter(code) || code == '_' || code == kMicro;
}

bool continues_name(char32_t code) {
  return support::names::continues_variable(code) || starts_name(code) || code == '$';
}

/// The size of the character at `at` if it is of the class, and else 0.
template <typename Class>
std::size_t size_if(Class is_wanted, std::string_view text, std::size_t at) {
  if (at >= text.size()) return 0;
  const auto byte = static_cast<unsigned char>(text[at]);
  if (byte < 0x80) return is_wanted(byte) ? 1 : 0;
  std::size_t end = at;
  return is_wanted(support::next_code_point(text, end)) ? end - at : 0;
}

constexpr auto kSingleMarks = [] {
  std::array<Token, 256> tokens{};
  for (std::size_t i = 0; i < Symbols::kSpellings.size(); ++i) {
    const std::string_view spelling = Symbols::kSpellings[i];
    if (spelling.size() == 1) tokens[spelling[0]] = static_cast<Token>(i);
  }
  tokens[';'] = Token::kEnd;
  return tokens;
}();

}  // namespace

bool Scanner::spells(std::size_t at, std::string_view word) {
  const Piece piece = (*this)[at];
  return piece.is_word && piece.end - piece.begin == word.size() &&
         support::same_ignoring_case(text_.substr(piece.begin, word.size()), word);
}

std::size_t Scanner::skip(std::size_t at) {
  if (!opens((*this)[at].token)) return at + 1;
  while (ahead_[at].span == 0) read_piece();
  return at + ahead_[at].span;
}

std::string_view Scanner::take(std::size_t count) {
  const std::uint32_t end = (*this)[count - 1].end;
  const std::uint32_t begin = ahead_.front().begin;
  for (std::size_t i = 0; i < count; ++i) ahead_.pop_front();
  taken_ += count;
  return text_.substr(begin, end - begin);
}

void Scanner::read_piece() {
  cancellation_.check();
  skip_space();
  Piece piece{.begin = last_read_.end, .end = last_read_.end, .token = Token::kEnd};
  if (at_ < text_.size()) {
    piece.begin = at_;
    piece.is_word = size_if(starts_name, text_, at_) > 0;
    piece.token = piece.is_word ? read_word() : read_token();
    piece.end = at_;
  }
  match_brackets(piece);
  ahead_.push_back(piece);
  last_read_ = piece;
}

void Scanner::match_brackets(const Piece& piece) {
  const std::size_t number = taken_ + ahead_.size();
  const auto close_before = [this](std::size_t next) {
    const std::size_t opening = open_.back().number;
    if (opening >= taken_) ahead_[opening - taken_].span = next - opening;
    open_.pop_back();
  };
  if (opens(piece.token)) {
    const bool after_equal =
        last_read_.token == Token::kEqual || last_read_.token == Token::kAtMost;
    const bool may_be_arrow = piece.token == Token::kOpenSquare
                                  ? after_equal
                                  : !open_.empty() && open_.back().may_be_arrow;
    open_.push_back({number, may_be_arrow});
    parsing::check_nesting(open_.size(), text_.substr(piece.begin, 1), source_);
  } else if (closes(piece.token) && !open_.empty()) {
    close_before(number + 1);
  } else if (piece.token == Token::kEnd) {
    while (!open_.empty()) close_before(number);
  }
}

void Scanner::skip_space() {
  for (;;) {
    if (absl::ascii_isspace(peek())) {
      ++at_;
    } else if ((peek() == '/' && peek(1) == '/') || is_at_dashed_comment()) {
      while (at_ < text_.size() && peek() != '\n' && peek() != '\r') ++at_;
    } else if (peek() == '/' && peek(1) == '*') {
      const std::size_t end = text_.find("*/", at_ + 2);
      if (end == std::string_view::npos) {
        source_.fail(text_.substr(at_, 2), "this comment is not closed", "end it with */");
      }
      at_ = end + 2;
    } else if (const std::size_t size = size_if(is_wide_space, text_, at_); size > 0) {
      at_ += size;
    } else {
      return;
    }
  }
}

// ISO GQL's comment, which in Cypher is an edge or two signs. So it is one only at the start of a
// line, and before a word or more dashes.
bool Scanner::is_at_dashed_comment() const {
  if (peek() != '-' || peek(1) != '-') return false;
  const std::size_t before = at_ == 0 ? at_ : text_.find_last_not_of(" \t", at_ - 1);
  const bool starts_line = at_ == 0 || before == std::string_view::npos || text_[before] == '\n' ||
                           text_[before] == '\r' || text_[before] == ';';
  return starts_line && (peek(2) == ' ' ? absl::ascii_isalpha(peek(3)) : peek(2) == '-');
}

Token Scanner::read_token() {
  switch (peek()) {
    case '"':
    case '\'':
      read_quoted();
      return Token::kString;
    case '`':
      read_quoted();
      return Token::kName;
    case '$':
      ++at_;
      if (peek() != '`') return take_name() ? Token::kParameter : Token::kUnknown;
      read_quoted();
      return Token::kParameter;
    case '?':
      ++at_;
      return take_name() ? Token::kName : Token::kQuestion;
    case '<':
      return take_iri() ? Token::kLink : read_punctuation();
    default:
      return is_digit(peek(peek() == '.' ? 1 : 0)) ? read_number() : read_punctuation();
  }
}

Token Scanner::read_word() {
  const std::size_t start = at_;
  take_name();
  std::array<char, std::string_view("RELATIONSHIPS").size()> capitals{};  // the longest keyword
  const std::size_t size = at_ - start;
  if (size > capitals.size() || size == 1) return Token::kName;
  std::ranges::transform(text_.substr(start, size), capitals.begin(), absl::ascii_toupper);
  const Token keyword = parsing::token_spelled<Symbols>({capitals.data(), size});
  return keyword != Token::kNone ? keyword : Token::kName;
}

// Letters after the digits are part of the piece, and abstract/literals.cpp judges them.
Token Scanner::read_number() {
  const auto take_digits = [this] {
    while (is_digit(peek()) || peek() == '_') ++at_;
  };
  take_digits();
  const std::size_t integer_end = at_;
  if (peek() == '.' && is_digit(peek(1))) {
    ++at_;
    take_digits();
  }
  const std::size_t exponent = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
  if ((peek() == 'e' || peek() == 'E') && is_digit(peek(exponent))) at_ += exponent;
  const Token token = at_ == integer_end ? Token::kInteger : Token::kFloat;
  take_name();
  return token;
}

Token Scanner::read_punctuation() {
  if (std::string_view("=>~.|+:&").find(peek(1)) != std::string_view::npos) {
    const std::string_view two = text_.substr(at_, 2);
    if (two == "==" || two == "&&" || two == "::") {  // of other languages; whole for the message
      at_ += 2;
      return Token::kUnknown;
    }
    const std::string_view spelling = two == "|+" ? text_.substr(at_, 3) : two;
    if (const Token token = parsing::token_spelled<Symbols>(spelling); token != Token::kNone) {
      at_ += spelling.size();
      return token;
    }
  }
  const Token token = kSingleMarks[static_cast<unsigned char>(peek())];
  support::next_code_point(text_, at_);
  return token != Token::kNone ? token : Token::kUnknown;
}

// A quote that is written twice stands for itself.
void Scanner::read_quoted() {
  const std::size_t start = at_;
  const char quote = peek();
  for (++at_; at_ < text_.size(); ++at_) {
    if (peek() == quote ? peek(1) == quote : peek() == '\\' && quote != '`') {
      ++at_;
    } else if (peek() == quote) {
      ++at_;
      return;
    }
  }
  if (quote == '`')
    source_.fail(text_.substr(start, 1), "this name is not closed", "end it with `");
  source_.fail(text_.substr(start, 1), "this string is not closed",
               R"(end it with the same quote, and inside it write \' or \" for that and \\ for \)");
}

// Only in an arrow, since elsewhere `<` compares and `//` starts a comment.
bool Scanner::take_iri() {
  if (open_.empty() || !open_.back().may_be_arrow || !absl::ascii_isalpha(peek(1))) return false;
  std::size_t size = 1;
  while (absl::ascii_isalnum(peek(size)) || peek(size) == '+' || peek(size) == '-') ++size;
  if (peek(size) != ':') return false;
  while (support::is_iri_byte(peek(size))) ++size;
  if (peek(size) != '>') return false;
  at_ += size + 1;
  return true;
}

bool Scanner::take_name() {
  const std::size_t start = at_;
  while (const std::size_t size = size_if(continues_name, text_, at_)) at_ += size;
  return at_ > start;
}

}  // namespace pathfinder::gql::syntax
