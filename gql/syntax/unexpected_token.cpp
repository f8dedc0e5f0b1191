#include "gql/syntax/unexpected_token.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <string>
#include <utility>
#include <vector>

#include "gql/syntax/refusals.hpp"
#include "support/spelling.hpp"

namespace pathfinder::gql::syntax {
namespace {

using enum Token;

std::vector<parsing::NamedSet<Symbols>> named_sets(const FirstOf& first_of) {
  return {
      {first_of(Rule::kExpression), "an expression"},
      {first_of(Rule::kAtom), "a variable"},
      {first_of(Rule::kInfix) | TokenSet{kDot, kOpenSquare, kColon, kIs}, "an operator"},
      {first_of(Rule::kPathPattern), "a pattern such as (n:Label)"},
      {first_of(Rule::kPathTerm), "a node or an edge"},
      {{kEdge, kOpenEdge, kOpenArrow}, "an edge"},
      {first_of(Rule::kClause), "a clause such as MATCH or RETURN"},
      {first_of(Rule::kStep) - TokenSet{kCaret}, "a type such as :knows"},
      {{kLink}, "a type such as :knows"},
      {first_of(Rule::kLabelFactor), "a label or a type"},
      {first_of(Rule::kRestrictor), "a restrictor such as TRAIL"},
      {first_of(Rule::kSelector), "a selector such as ANY SHORTEST"},
      {first_of(Rule::kRepeat), ""},
      {{kPath, kPaths, kGroup, kGroups}, ""},
      {{kAscending, kDescending, kNulls}, ""},
      {{kRepeatable, kDifferent}, ""},
      {{kBar, kBarPlusBar}, ""},
      {{kLabelOr, kAmpersand}, ""},
      {{kUnion, kNext}, ""},
      {{kWhile, kCost}, ""},
      {{kUsing}, ""},
      {{kLeading, kTrailing, kBoth}, ""},
      {{kName}, "a name"},
      {{kInteger}, "a whole number"},
      {{kCloseEdge}, "']->' or ']-'"},
      {{kCloseArrow}, "']=>'"},
  };
}

std::vector<parsing::Mistake<Symbols>> usual_mistakes(const FirstOf& first_of) {
  const TokenSet after_value = {kXor};
  const TokenSet before_value = {kFunction};
  const TokenSet before_pattern = {kOpenSubpath};
  const TokenSet literals = {kString, kInteger, kFloat, kParameter};
  const TokenSet clause_starts = first_of(Rule::kClause) | TokenSet{kEnd};
  return {
      {{kString}, {kName}, "a name has no quotes; put an unusual one in backticks, as in `a b`"},
      {{kInteger, kFloat}, {kName}, "put a name that starts with a digit in backticks", {kInteger}},
      {{kCloseBrace}, {kColon}, "a parameter is written $name, and a map {key: value}", {kComma}},
      {{kEqual}, {kColon}, "a map is written {key: value}", {kCloseParen, kCloseEdge}},
      {{kCloseBrace, kCloseSquare, kCloseParen},
       before_value,
       "a value is missing, or there is a comma too many"},
      {{kCloseBrace}, {kName}, "leave out the last comma", {kPercent, kStar}},
      {{kNot}, after_value, "NOT stands before the whole test, as in NOT x IN [1, 2]"},
      {{kBang}, before_value, "write NOT for !"},
      {{kOpenBrace}, after_value, "only a variable can be projected, as in n {.name}"},
      {{kEdge, kOpenEdge, kGreater}, before_value, "each node stands in brackets, as in (a)-->(b)"},
      {{kDash, kLess, kCloseParen, kComma, kEnd, kReturn, kWhere, kColon},
       {kEqual},
       "a node stands in brackets, as in MATCH (n:Label)",
       {kXor, kPlusEqual}},
      {{kColon}, before_pattern, "a label stands inside the brackets, as in (n:Label)-[:TYPE]->()"},
      {{kOpenSquare}, before_pattern, "an edge has a dash on each side, as in (a)-[:TYPE]->(b)"},
      {{kCloseSquare}, {kCloseEdge}, "an edge has a dash on each side, as in (a)-[:TYPE]->(b)"},
      {{kCloseSquare, kCloseEdge}, {kCloseArrow}, "an arrow is written =[ ... ]=> or <=[ ... ]="},
      {{kShortest, kAll, kTrail, kAcyclic},
       {kCloseEdge},
       "a mode stands before the pattern, as in MATCH ANY SHORTEST (a)-[:TYPE]->+(b)"},
      {{kTwoDots}, {kStar, kCloseEdge}, "a range of lengths starts with *, as in [:TYPE*1..3]"},
      {{kPlus, kQuestion}, {kCloseEdge}, "a quantifier follows the edge, as in -[:TYPE]->+"},
      {{kTwoDots}, {kComma, kCloseBrace}, "a quantifier is written {1,3}", after_value},
      {{kParameter},
       {kInteger},
       "the number must be written out; to bound a path by a parameter, add WHERE length(p) <= $n"},
      {{kDash},
       {kAmpersand},
       "put a label or a type with unusual characters in backticks, as in :`has-part`",
       after_value},
      {{kName},
       {kColon, kOpenBrace, kWhere},
       "a colon stands before a label or a type, as in (n:Label)",
       after_value},
      {{kDot, kComma},
       {kColon, kOpenBrace, kWhere},
       "labels and properties are written (n:A:B {key: 1}), and types [:A|B]",
       after_value},
      {{kName, kSlash, kStar, kPlus, kCloseSquare}, {kLink}, "a type has a colon, as in :knows"},
      {{kWhere, kBar},
       after_value | TokenSet{kCloseParen, kComma},
       "to filter or map a list, write [x IN list WHERE condition | value]"},
      {literals, after_value, "is a comma or an operator missing before it?"},
      {clause_starts, {kCloseParen}, "is a ')' missing before it?"},
      {clause_starts, {kCloseSquare}, "is a ']' missing before it?"},
      {clause_starts, {kCloseBrace}, "is a '}' missing before it?"},
      {{kOpenBrace}, {kMatch, kCall}, "write OPTIONAL CALL { MATCH ... RETURN ... }", {kMerge}},
      {{kCloseParen},
       {kWhere, kXor},
       "a condition follows the list, as in any(x IN xs WHERE x > 0)",
       {kMerge}},
      {{kEnd}, {kEndCase}, "CASE ends with END"},
      {clause_starts, {kOptions}, "is a ';' missing before it?"},
      {{kIndexCommand}, {}, "this is a statement of its own; put a ';' before it"},
      {{kColon}, {kIndexCommand}, "a command of cypher-shell, such as :begin, is to be left out"},
  };
}

/// For what other languages write.
std::string_view advise_on_habit(std::string_view text) {
  static constexpr std::pair<std::string_view, std::string_view> kHabits[] = {
      {"==", "write = to compare"},
      {"&&", "write AND for &&"},
      {"#", "a comment starts with //"},
      {"::", "there are no tests of type; compare with a conversion, as in toInteger(x) = x"},
      {"$", "a parameter is written $name, and is a value, never a label or a key"},
      {"@", "a parameter is written $name"},
      {"LIKE", "write STARTS WITH, ENDS WITH, CONTAINS, or =~ and a regular expression"},
      {"BETWEEN", "write 1 <= x <= 9"},
      {"HAVING", "filter groups after WITH, as in WITH key, count(*) AS n WHERE n > 1"},
      {"FROM", "a query starts with its pattern, as in MATCH (n:Label) RETURN n.key"},
      {"JOIN", "patterns are joined by their variables, as in MATCH (a)-->(b), (b)-->(c)"},
      {"BIND", "write LET name = value"},
      {"UPDATE", "write MATCH (n:Label) SET n.key = value"},
      {"PREFIX", "a name needs no prefix here; SPARQL is another --language, at /sparql"},
  };
  for (const auto& [habit, advice] : kHabits) {
    if (support::same_ignoring_case(text, habit)) return advice;
  }
  return parsing::advise_on_typography(text);
}

/// A keyword that was taken for a name, or a misspelt one, shows only at the token after it.
std::string advise_on_previous(const Lexeme& previous, const Lexeme& found,
                               const TokenSet& expected, const FirstOf& first_of) {
  if (previous.text == "--" && found.text.size() > 1) {
    return "a comment starts with //";
  }
  if (previous.token == kEdge || previous.token == kCloseEdge || previous.token == kCloseArrow) {
    return found.token == kName ? "each node stands in brackets, as in (a)-->(b)" : "";
  }
  if (previous.token != kName) return "";
  const std::string word = absl::AsciiStrToUpper(support::excerpt(previous.text));
  if (first_of(Rule::kClause).contains(parsing::token_spelled<Symbols>(word))) {
    return fmt::format("is something missing before {}? It is read as a name here", word);
  }
  if (word == "TYPED") return std::string(advise_on_habit("::"));
  if (expected.contains(kXor)) {
    return parsing::suggest_keyword(word, parsing::spellings_of(TokenSet{kDistinct}));
  }
  const bool was_path_variable =
      expected.contains(kLink) || (expected.contains(kEqual) && !expected.contains(kPlusEqual));
  if (!was_path_variable) return "";
  std::vector<std::string_view> starts = parsing::spellings_of(first_of(Rule::kPathMode));
  starts.insert(starts.end(), {"SHORTESTPATH", "ALLSHORTESTPATHS"});
  return parsing::suggest_keyword(word, starts);
}

std::string advise(const Lexeme& previous, const Lexeme& found, const TokenSet& expected,
                   const FirstOf& first_of) {
  std::string advice(advise_on_habit(found.text));
  if (advice.empty() && found.token == kName) {
    std::vector<std::string_view> keywords = parsing::spellings_of(expected);
    if (expected.contains(kPathFunction))
      keywords.insert(keywords.end(), {"SHORTESTPATH", "ALLSHORTESTPATHS"});
    advice = parsing::suggest_keyword(found.text, keywords);
  }
  if (advice.empty()) advice = advise_on_previous(previous, found, expected, first_of);
  if (advice.empty()) advice = parsing::advice_for(usual_mistakes(first_of), found.token, expected);
  if (advice.empty() && found.token == kName && expected.includes({kAs, kComma})) {
    advice = "is AS or a comma missing before it?";
  }
  return advice;
}

}  // namespace

void reject_token(const Lexer& lexer, const Lexeme& found, const TokenSet& expected,
                  const FirstOf& first_of) {
  if (expected.contains(kMerge)) refuse_if_unsupported(found.text, lexer.source());
  lexer.source().fail(found.text,
                      parsing::describe_mismatch(expected, named_sets(first_of), found.text),
                      advise(lexer.previous(), found, expected, first_of));
}

}  // namespace pathfinder::gql::syntax
