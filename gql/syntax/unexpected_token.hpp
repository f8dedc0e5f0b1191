#pragma once

#include "gql/syntax/lexer.hpp"
#include "parsing/unexpected_token.hpp"

namespace pathfinder::gql::syntax {

using TokenSet = parsing::TokenSet<Symbols>;
using FirstOf = parsing::FirstOf<Symbols>;

/// Throws the SyntaxError for the lexer's last token, which the grammar does not allow, in the
/// user's words.
[[noreturn]] void reject_token(const Lexer& lexer, const Lexeme& found, const TokenSet& expected,
                               const FirstOf& first_of);

}  // namespace pathfinder::gql::syntax
