#pragma once

#include <cstddef>

#include "gql/syntax/lexer.hpp"

/// Which token the next pieces are. Nothing here takes a piece.
namespace pathfinder::gql::syntax {

struct Reading {
  Token token;
  std::size_t pieces = 1;
};

/// Needs a piece that may be a name. Any word is a name where no keyword is meant.
[[nodiscard]] Reading read_word(Scanner& pieces, const Expectation& expectation);

/// Needs any other piece.
[[nodiscard]] Reading read_mark(Scanner& pieces, const Expectation& expectation);

/// How many pieces from the current one make a type in an arrow; 0 if none do.
[[nodiscard]] std::size_t link_size(Scanner& pieces);

}  // namespace pathfinder::gql::syntax
