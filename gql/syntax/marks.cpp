// Tells what a bracket, a bar or a dash starts.

#include <optional>

#include "gql/syntax/readings.hpp"

namespace pathfinder::gql::syntax {
namespace {

using enum Token;

// Edges and arrows. Spaces may stand between their marks.

bool is_line(Scanner& pieces, std::size_t at) {
  return pieces.is(at, kDash) || pieces.is(at, kTilde);
}

/// The first token of an edge or an arrow at `start`.
std::optional<Reading> edge_start(Scanner& pieces, std::size_t start) {
  if (pieces.is(start, kEqual) || pieces.is(start, kAtMost)) {
    if (pieces.is(start + 1, kOpenSquare)) return Reading{kOpenArrow, 2};
    return std::nullopt;
  }
  std::size_t at = start + (pieces.is(start, kLess) ? 1 : 0);
  if (!is_line(pieces, at++)) return std::nullopt;
  if (pieces.is(at, kOpenSquare)) return Reading{kOpenEdge, at + 1 - start};
  // In GQL's `- -[e]->`, the second dash starts another edge.
  if (pieces.is(at - 1, kDash) && pieces.is(at, kDash) && !pieces.is(at + 1, kOpenSquare)) ++at;
  if (pieces.is(at, kGreater)) ++at;
  return Reading{kEdge, at - start};
}

/// The last token of an edge or an arrow, from the bracket at `start`.
std::optional<Reading> edge_end(Scanner& pieces, std::size_t start) {
  const bool is_edge = is_line(pieces, start + 1);
  if (!is_edge && !pieces.is(start + 1, kEqual)) return std::nullopt;
  return Reading{is_edge ? kCloseEdge : kCloseArrow, pieces.is(start + 2, kGreater) ? 3U : 2U};
}

// Patterns in expressions

/// Whether the bracket at `at` starts as a node does.
bool may_be_node(Scanner& pieces, std::size_t at) {
  if (!pieces.is(at++, kOpenParen)) return false;
  if (pieces[at].may_be_name()) {
    if (pieces.is(at, kIs) && pieces[at + 1].may_be_name()) return true;
    ++at;
  }
  const Token token = pieces[at].token;
  if (token == kIs) return !pieces.is(at + 1, kNull) && !pieces.is(at + 1, kNot);
  return token == kCloseParen || token == kColon || token == kOpenBrace || token == kParameter ||
         token == kWhere;
}

/// Whether an edge and a node are at `start`, and not arithmetic or a comparison: `(a)--(b)` is a
/// pattern, but `(a)-(b)`, `(a)<-(b)` and `(a)--(1)` are not.
bool continues_pattern(Scanner& pieces, std::size_t start) {
  const std::optional<Reading> first = edge_start(pieces, start);
  if (!first) return false;
  std::size_t at = start + first->pieces;
  if (first->token == kOpenEdge && pieces.is(at, kColon)) return true;
  if (first->token != kEdge) {
    at = pieces.skip(at - 1) - 1;
    const std::optional<Reading> last = edge_end(pieces, at);
    if (!last || (last->token == kCloseArrow) != (first->token == kOpenArrow)) return false;
    if (last->token == kCloseArrow && pieces.is(start, kEqual) && last->pieces == 2) return false;
    at += last->pieces;
  } else if (pieces.is(at - 1, kDash) && (first->pieces == 1 || pieces.is(at - 2, kLess))) {
    return false;
  }
  if (pieces.is(at - 1, kGreater) && pieces.is(at - 2, kDash)) return true;
  const Token next = pieces[at].token;
  if (next == kStar || next == kPlus || next == kQuestion || next == kOpenBrace) {
    at = pieces.skip(at);
  }
  return may_be_node(pieces, at);
}

bool starts_pattern(Scanner& pieces, std::size_t at) {
  return may_be_node(pieces, at) && continues_pattern(pieces, pieces.skip(at));
}

// Brackets

bool starts_subpath(Scanner& pieces) {
  const auto starts_element = [&](std::size_t at) {
    return pieces.is(at, kOpenParen) || pieces.is(at, kLess) || is_line(pieces, at);
  };
  if (!pieces[1].may_be_name()) return starts_element(1) || edge_start(pieces, 1);
  if (pieces.is(2, kEqual)) return true;
  const Token word = pieces[1].token;
  const bool is_restrictor = word == kWalk || word == kTrail || word == kSimple || word == kAcyclic;
  return is_restrictor && (starts_element(2) || pieces.is(2, kPath) || pieces.is(2, kPaths));
}

Reading read_parenthesis(Scanner& pieces, const Expectation& expectation) {
  if (pieces.is(1, kCloseParen) && expectation.allows(kNoKeys)) return {kNoKeys, 2};
  if (starts_subpath(pieces) && expectation.allows(kOpenSubpath)) return {kOpenSubpath};
  return {expectation.allows(kOpenPattern) && starts_pattern(pieces, 0) ? kOpenPattern
                                                                        : kOpenParen};
}

/// From `at` on, outside inner brackets: the first comma, bar, closing bracket or end.
Token first_separator(Scanner& pieces, std::size_t at) {
  for (;; at = pieces.skip(at)) {
    const Token token = pieces[at].token;
    if (token == kComma || token == kBar || token == kEnd || closes(token)) return token;
  }
}

Token read_square(Scanner& pieces, const Expectation& expectation) {
  if (!expectation.allows(kOpenListComprehension)) return kOpenSquare;
  const Token first = pieces[1].token;
  const bool has_variable =
      pieces[1].may_be_name() && first != kTrue && first != kFalse && first != kNull;
  if (has_variable && pieces.is(2, kIn)) {
    return first_separator(pieces, 3) == kComma ? kOpenSquare : kOpenListComprehension;
  }
  const std::size_t start = has_variable && pieces.is(2, kEqual) ? 3 : 1;
  return starts_pattern(pieces, start) && first_separator(pieces, start) == kBar
             ? kOpenPatternComprehension
             : kOpenSquare;
}

/// In `[x IN xs WHERE x:A|B | x.name]`, the first bar joins labels and the second does not.
bool joins_labels(Scanner& pieces, const Expectation& expectation) {
  if (!expectation.allows(kLabelOr)) return false;
  if (!expectation.allows(kBar)) return true;
  if (pieces[1].may_be_name() &&
      (opens(pieces[2].token) || pieces.is(2, kDot) || pieces.is(2, kColon))) {
    return false;
  }
  return first_separator(pieces, 1) == kBar;
}

}  // namespace

// A prefixed name may hold dashes and dots, and its local part may start with a digit.
std::size_t link_size(Scanner& pieces) {
  const std::size_t colon = pieces.is(0, kColon) ? 0 : 1;
  if (colon == 1 && !pieces.is_attached(1)) return 0;
  std::size_t size = 0;
  for (std::size_t at = colon + 1; pieces.is_attached(at); ++at) {
    const Token token = pieces[at].token;
    if (pieces[at].is_word || token == kInteger || token == kFloat ||
        (token == kName && at == colon + 1)) {
      size = at + 1;
    } else if (token != kDash && token != kDot && token != kColon) {
      break;
    }
  }
  return size;
}

Reading read_mark(Scanner& pieces, const Expectation& expectation) {
  const Token token = pieces[0].token;
  switch (token) {
    case kOpenParen:
      return read_parenthesis(pieces, expectation);
    case kOpenSquare:
      return {read_square(pieces, expectation)};
    case kBar:
      return {joins_labels(pieces, expectation) ? kLabelOr : kBar};
    case kColon: {
      const std::size_t size = expectation.allows(kLink) ? link_size(pieces) : 0;
      return size > 0 ? Reading{kLink, size} : Reading{kColon};
    }
    case kCloseSquare: {
      const std::optional<Reading> end = edge_end(pieces, 0);
      return end && expectation.allows(end->token) ? *end : Reading{token};
    }
    case kDash:
    case kTilde:
    case kLess:
    case kEqual:
    case kAtMost: {
      const std::optional<Reading> start = edge_start(pieces, 0);
      const bool is_edge = start && expectation.allows(start->token) &&
                           (!expectation.allows(token) || continues_pattern(pieces, 0));
      return is_edge ? *start : Reading{token};
    }
    default:
      return {token};
  }
}

}  // namespace pathfinder::gql::syntax
