#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "parsing/tokens.hpp"

/// The parts of the message for a token that a grammar does not allow.
namespace pathfinder::parsing {

/// Gives the tokens that can start a rule.
template <typename Symbols>
using FirstOf = std::function<TokenSet<Symbols>(typename Symbols::Rule)>;

/// One with no name is not worth a mention: it could only continue something that is complete.
template <typename Symbols>
struct NamedSet {
  TokenSet<Symbols> tokens;
  std::string_view name;
};

/// A usual mistake: one of `found` stands where all of `expected`, and none of `unexpected`, could.
template <typename Symbols>
struct Mistake {
  TokenSet<Symbols> found;
  TokenSet<Symbols> expected;
  std::string_view advice;
  TokenSet<Symbols> unexpected;
};

constexpr bool is_keyword(std::string_view spelling) noexcept {
  return !spelling.empty() && spelling[0] >= 'A' && spelling[0] <= 'Z';
}

/// Of those tokens that have one, in the order of the grammar.
template <typename Symbols>
std::vector<std::string_view> spellings_of(const TokenSet<Symbols>& tokens) {
  std::vector<std::string_view> spellings;
  for (std::size_t i = 0; i < Symbols::kSpellings.size(); ++i) {
    if (tokens.contains(static_cast<typename Symbols::Token>(i)) &&
        !Symbols::kSpellings[i].empty()) {
      spellings.push_back(Symbols::kSpellings[i]);
    }
  }
  return spellings;
}

/// "expected a, b or c, but found d". `found` is empty for the end of the text.
[[nodiscard]] std::string describe_mismatch(std::span<const std::string> choices,
                                            std::string_view found);

/// The same, from tokens. `named_sets` has the wider sets first.
template <typename Symbols>
std::string describe_mismatch(const TokenSet<Symbols>& expected,
                              const std::vector<NamedSet<Symbols>>& named_sets,
                              std::string_view found) {
  std::vector<std::string> choices;
  TokenSet<Symbols> left = expected;
  for (const auto& [tokens, name] : named_sets) {
    if (!expected.includes(tokens) || !left.intersects(tokens)) continue;
    left = left - tokens;
    if (!name.empty() && (choices.empty() || choices.back() != name)) choices.emplace_back(name);
  }
  for (const std::string_view spelling : spellings_of(left)) {
    choices.push_back(is_keyword(spelling) ? std::string(spelling)
                                           : "'" + std::string(spelling) + "'");
  }
  if (left.contains(Symbols::Token::kEnd)) choices.emplace_back("the end of the text");
  return describe_mismatch(choices, found);
}

/// That of the first mistake that fits; empty if none does.
template <typename Symbols>
std::string_view advice_for(const std::vector<Mistake<Symbols>>& mistakes,
                            typename Symbols::Token found, const TokenSet<Symbols>& expected) {
  for (const Mistake<Symbols>& mistake : mistakes) {
    if (mistake.found.contains(found) && expected.includes(mistake.expected) &&
        !expected.intersects(mistake.unexpected)) {
      return mistake.advice;
    }
  }
  return {};
}

/// "did you mean ...?", for the first of `spellings` that is a keyword one slip from `word`; else
/// empty.
[[nodiscard]] std::string suggest_keyword(std::string_view word,
                                          std::span<const std::string_view> spellings);

/// For a character that word processors and web pages put in place of a plain one; else empty.
[[nodiscard]] std::string_view advise_on_typography(std::string_view character) noexcept;

}  // namespace pathfinder::parsing
