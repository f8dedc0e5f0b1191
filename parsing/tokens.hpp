#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cstddef>
#include <initializer_list>
#include <string_view>

/// `Symbols` is what symbols.py writes for a grammar: its Token and its Rule, with their tables.
namespace pathfinder::parsing {

template <typename Symbols>
struct Lexeme {
  typename Symbols::Token token = Symbols::Token::kNone;
  std::string_view text;
};

/// Empty for a token that has no fixed spelling.
template <typename Symbols>
constexpr std::string_view spelling_of(typename Symbols::Token token) noexcept {
  return Symbols::kSpellings[static_cast<std::size_t>(token)];
}

/// kNone if no token is spelled so. Needs a spelling that is not empty.
template <typename Symbols>
typename Symbols::Token token_spelled(std::string_view spelling) noexcept {
  using Token = typename Symbols::Token;
  static constexpr auto kBySpelling = [] {
    std::array<Token, Symbols::kSpellings.size()> tokens{};
    for (std::size_t i = 0; i < tokens.size(); ++i) tokens[i] = static_cast<Token>(i);
    std::ranges::sort(tokens, {}, spelling_of<Symbols>);
    return tokens;
  }();
  const auto* found = std::ranges::lower_bound(kBySpelling, spelling, {}, spelling_of<Symbols>);
  return found != kBySpelling.end() && spelling_of<Symbols>(*found) == spelling ? *found
                                                                                : Token::kNone;
}

template <typename Symbols>
class TokenSet {
 public:
  using Token = typename Symbols::Token;

  TokenSet() = default;
  TokenSet(std::initializer_list<Token> tokens) {
    for (const Token token : tokens) insert(token);
  }

  void insert(Token token) { bits_.set(static_cast<std::size_t>(token)); }

  [[nodiscard]] bool contains(Token token) const { return bits_[static_cast<std::size_t>(token)]; }
  [[nodiscard]] bool includes(const TokenSet& part) const { return (part.bits_ & ~bits_).none(); }
  [[nodiscard]] bool intersects(const TokenSet& other) const { return (bits_ & other.bits_).any(); }

  friend TokenSet operator|(TokenSet a, const TokenSet& b) {
    a.bits_ |= b.bits_;
    return a;
  }
  friend TokenSet operator-(TokenSet a, const TokenSet& b) {
    a.bits_ &= ~b.bits_;
    return a;
  }

 private:
  std::bitset<Symbols::kSpellings.size()> bits_;
};

/// What the parser could take next. A lexer asks where the same text can be several tokens.
template <typename Symbols>
class Expectation {
 public:
  [[nodiscard]] virtual bool allows(typename Symbols::Token token) const = 0;

 protected:
  ~Expectation() = default;
};

}  // namespace pathfinder::parsing
