#include "gql/syntax/lexer.hpp"

#include "gql/syntax/readings.hpp"

namespace pathfinder::gql::syntax {

Lexeme Lexer::next(const Expectation& expectation) {
  const Reading reading =
      pieces_[0].may_be_name() ? read_word(pieces_, expectation) : read_mark(pieces_, expectation);
  previous_ = last_;
  last_ = {reading.token, pieces_.take(reading.pieces)};
  return last_;
}

}  // namespace pathfinder::gql::syntax
