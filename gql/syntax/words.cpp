// Tells keywords from names, and finds the words that are tokens only before certain others.

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "gql/syntax/readings.hpp"

namespace pathfinder::gql::syntax {
namespace {

using enum Token;

bool spells_any(Scanner& pieces, std::size_t at, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return pieces.spells(at, word); });
}

/// CREATE INDEX, and the commands that we refuse, which come as kUnknown.
std::optional<Reading> read_command(Scanner& pieces, const Expectation& expectation) {
  if (pieces.is(0, kCall) && pieces[1].may_be_name() && expectation.allows(kCall)) {
    return Reading{kUnknown};
  }
  if (!pieces.is(0, kCreate) && !pieces.spells(0, "DROP")) return std::nullopt;
  if (!pieces[1].is_word || pieces.is(2, kEqual) || !expectation.allows(kMerge))
    return std::nullopt;
  std::size_t at = pieces.is(1, kOr) && pieces.spells(2, "REPLACE") ? 3 : 1;
  if (spells_any(pieces, at, {"RANGE", "TEXT", "POINT", "LOOKUP", "FULLTEXT", "VECTOR", "BTREE"})) {
    ++at;
  }
  if (pieces.spells(at, "INDEX")) return Reading{kIndexCommand, at + 1};
  if (spells_any(pieces, at,
                 {"CONSTRAINT", "DATABASE", "COMPOSITE", "ALIAS", "GRAPH", "PROPERTY", "SCHEMA",
                  "USER", "ROLE", "NODE", "REL", "TABLE", "DATA"})) {
    return Reading{kUnknown, at + 1};
  }
  return std::nullopt;
}

/// Whether the brace at 1 starts what a variable projects, as in `count {.a, b: 1}`.
bool starts_map_projection(Scanner& pieces) {
  if (pieces.is(2, kDot) || pieces.is(2, kCloseBrace)) return true;
  return pieces[2].may_be_name() &&
         (pieces.is(3, kColon) || pieces.is(3, kComma) || pieces.is(3, kCloseBrace));
}

/// What a word before `(` starts, in an expression.
Token function_before_bracket(Scanner& pieces) {
  if (pieces[2].may_be_name() && pieces.is(3, kIn) &&
      spells_any(pieces, 0, {"ALL", "ANY", "NONE", "SINGLE"})) {
    return kQuantifier;
  }
  return pieces.is(0, kExists) && pieces.is(2, kMatch) ? kSubquery : kFunction;
}

/// A token that depends on the pieces after the word, other than a function's name.
std::optional<Reading> read_phrase(Scanner& pieces, const Expectation& expectation) {
  std::optional<Reading> reading;
  if (pieces.is(1, kOpenParen) && spells_any(pieces, 0, {"SHORTESTPATH", "ALLSHORTESTPATHS"})) {
    reading = {kPathFunction};
  } else if (pieces.is(1, kOpenBrace) &&
             spells_any(pieces, 0, {"EXISTS", "COUNT", "COLLECT", "VALUE"})) {
    if (!starts_map_projection(pieces)) reading = {kSubquery};
  } else if (pieces.is(1, kString) &&
             spells_any(pieces, 0, {"DATE", "TIME", "DATETIME", "TIMESTAMP", "DURATION"})) {
    reading = {kLiteralType};
  } else if (pieces.is(0, kWith) && (pieces.is(1, kOffset) || pieces.spells(1, "ORDINALITY"))) {
    if (pieces[2].may_be_name() && !pieces.is(2, kAs)) reading = {kCounter, 2};
  }
  return reading && expectation.allows(reading->token) ? reading : std::nullopt;
}

/// Whether the ALL of `RETURN ALL x` is meant, and not `all(...)` or a variable.
bool is_set_quantifier(Scanner& pieces) {
  switch (pieces[1].token) {
    case kOpenParen:
      return !pieces.is_attached(1) && function_before_bracket(pieces) != kQuantifier;
    case kName:
    case kStar:
    case kString:
    case kInteger:
    case kFloat:
    case kParameter:
    case kCase:
    case kNot:
      return true;
    default:
      return pieces[1].is_word && pieces.is(2, kDot);
  }
}

/// Whether FROM stands in the brackets at 1, after a value or a side and outside inner brackets.
bool has_from(Scanner& pieces) {
  if (!pieces.is(1, kOpenParen)) return false;
  for (std::size_t at = 2; !closes(pieces[at].token) && !pieces.is(at, kEnd);
       at = pieces.skip(at)) {
    if (pieces.is(at, kFrom) && at > 2 && !pieces.is(at - 1, kDot) &&
        !closes(pieces[at + 1].token)) {
      return true;
    }
  }
  return false;
}

/// For a word that the grammar allows both as a keyword and as a name.
bool is_keyword_meant(Scanner& pieces, const Expectation& expectation) {
  const Token keyword = pieces[0].token;
  const bool in_expression = expectation.allows(kFunction);
  if (keyword == kNull || keyword == kTrue || keyword == kFalse || keyword == kMaybe ||
      keyword == kOn || keyword == kFrom) {
    return true;
  }
  if (expectation.allows(kLink)) return keyword != kPath && keyword != kPaths;
  if (expectation.allows(kOpenSubpath)) return !pieces.is(1, kEqual);
  if (keyword == kCast || keyword == kReduce) return pieces.is(1, kOpenParen);
  if (keyword == kTrim) return has_from(pieces);
  if (keyword == kAll && in_expression) return is_set_quantifier(pieces);
  switch (pieces[1].token) {
    case kComma:
    case kCloseParen:
    case kCloseSquare:
    case kCloseBrace:
    case kDot:
    case kColon:
    case kEqual:
    case kBar:
    case kSlash:
    case kCaret:
    case kEnd:
      return false;
    case kAs:
    case kWhere:
    case kIs:
      return pieces.is(2, kDot);
    case kPercent:
      return !in_expression;
    case kOpenBrace:
    case kStar:
    case kParameter:
      // `[cost*1..2]` and `(where {a: 1})`, but `DISTINCT *` and `COST $toll`
      return in_expression || pieces.is(1, kParameter);
    case kUnequal:
    case kBangEqual:
    case kLess:
    case kAtMost:
    case kGreater:
    case kAtLeast:
      return !in_expression;
    default:
      return true;
  }
}

/// `a` is SPARQL's rdf:type, unless a type follows it.
bool is_keyword_a(Scanner& pieces) {
  const Token next = pieces[1].token;
  return pieces.spells(0, "A") && !pieces[1].may_be_name() && next != kColon && next != kLink &&
         next != kCaret && next != kBang && next != kOpenParen;
}

}  // namespace

Reading read_word(Scanner& pieces, const Expectation& expectation) {
  const Piece word = pieces[0];
  if (word.is_word) {
    if (is_keyword_a(pieces) && expectation.allows(kLink)) return {kLink};
    if (pieces.is(1, kColon) && expectation.allows(kLink)) {
      if (const std::size_t size = link_size(pieces); size > 0) return {kLink, size};
    }
    if (const auto command = read_command(pieces, expectation)) return *command;
    if (const auto phrase = read_phrase(pieces, expectation)) return *phrase;
  }
  if (word.token != kName) {
    if (!expectation.allows(kName)) return {word.token};
    if (expectation.allows(word.token) && is_keyword_meant(pieces, expectation))
      return {word.token};
  }
  if ((pieces.is(1, kOpenParen) || pieces.is(1, kDot)) && expectation.allows(kFunction)) {
    std::size_t end = 1;
    while (pieces.is(end, kDot) && pieces[end + 1].may_be_name()) end += 2;
    if (pieces.is(end, kOpenParen)) {
      return {end == 1 ? function_before_bracket(pieces) : kFunction, end};
    }
  }
  return {kName};
}

}  // namespace pathfinder::gql::syntax
