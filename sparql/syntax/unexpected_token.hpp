#pragma once

#include <bitset>
#include <functional>

#include "sparql/syntax/lexer.hpp"

namespace pathfinder::sparql::syntax {

using TokenSet = std::bitset<kSpellings.size()>;

/// Throws the SyntaxError for a token that the grammar does not allow, in the user's words.
/// `first_of` gives the tokens that can start a rule.
[[noreturn]] void reject_token(const support::SourceText& source, const Lexeme& found,
                               const TokenSet& expected,
                               const std::function<TokenSet(Rule)>& first_of);

}  // namespace pathfinder::sparql::syntax
