#pragma once

#include "parsing/unexpected_token.hpp"
#include "sparql/syntax/lexer.hpp"

namespace pathfinder::sparql::syntax {

using TokenSet = parsing::TokenSet<Symbols>;
using FirstOf = parsing::FirstOf<Symbols>;

/// Throws the SyntaxError for a token that the grammar does not allow, in the user's words.
[[noreturn]] void reject_token(const Lexer& lexer, const Lexeme& found, const TokenSet& expected,
                               const FirstOf& first_of);

}  // namespace pathfinder::sparql::syntax
