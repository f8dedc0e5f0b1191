#include "sparql/syntax/unexpected_token.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <string>
#include <vector>

#include "sparql/syntax/built_ins.hpp"
#include "sparql/syntax/escapes.hpp"

namespace pathfinder::sparql::syntax {
namespace {

std::vector<parsing::NamedSet<Symbols>> named_sets(const FirstOf& first_of) {
  using enum Token;
  const TokenSet arithmetic = {kStar, kSlash, kPlus, kDash, kSignedNumber};
  const TokenSet logic = {kOr,      kAnd,    kEqual,   kUnequal, kLess,
                          kGreater, kAtMost, kAtLeast, kIn,      kNot};
  return {
      {first_of(Rule::kExpression), "an expression"},
      {first_of(Rule::kPrimary), "an expression"},
      {first_of(Rule::kTriples) | first_of(Rule::kElement), "a pattern"},
      {first_of(Rule::kElement), "a keyword such as FILTER or OPTIONAL"},
      {first_of(Rule::kTriples), "a term"},
      {first_of(Rule::kVerb), "a predicate"},
      {first_of(Rule::kStep) - TokenSet{kCaret}, "a predicate"},
      {first_of(Rule::kConstraint), "a condition in brackets"},
      {first_of(Rule::kOperation), "an operation such as INSERT or DELETE"},
      {first_of(Rule::kRestrictor), "a restrictor such as TRAIL"},
      {first_of(Rule::kLiteral), "a literal"},
      {first_of(Rule::kIri), "an IRI"},
      {arithmetic | logic, "an operator"},
      {arithmetic | TokenSet{kOr, kAnd}, "an operator"},
      {{kLanguageTag, kTwoCarets}, ""},
      {first_of(Rule::kRepeat), ""},
      {{kTilde, kOpenAnnotation}, ""},
      {{kSlash, kBar}, ""},
      {{kVariable}, "a variable"},
      {{kIri}, "an IRI in angle brackets"},
      {{kPrefixedName}, "a prefix such as ex:"},
      {{kInteger}, "a whole number"},
      {{kString}, "a string"},
  };
}

std::string advise_on_word(std::string_view word, const TokenSet& expected) {
  std::vector<std::string_view> keywords = parsing::spellings_of(expected);
  if (expected.contains(Token::kBuiltIn)) {
    for (const BuiltIn& function : built_ins()) keywords.push_back(function.keyword);
  }
  const std::string capitals = keyword_form(word);
  if (std::string advice = parsing::suggest_keyword(capitals, keywords); !advice.empty()) {
    return advice;
  }
  if (expected.contains(Token::kAnd) && (capitals == "AND" || capitals == "OR")) {
    return "write && for AND, and || for OR";
  }
  if (expected.contains(Token::kBuiltIn)) {
    return capitals == "LENGTH" ? "did you mean path:length or STRLEN?"
                                : "SPARQL has no such function, and a variable starts with ?";
  }
  if (!expected.includes({Token::kVariable, Token::kIri})) return "";
  return fmt::format("write ?{0} for a variable, or a name with a prefix, such as ex:{0}",
                     support::excerpt(word));
}

std::vector<parsing::Mistake<Symbols>> usual_mistakes(const FirstOf& first_of) {
  using enum Token;
  const TokenSet at_start = {kPrefix};
  const TokenSet in_group = {kFilter};
  const TokenSet relations = {kEqual, kUnequal, kLess, kGreater, kAtMost, kAtLeast};
  constexpr std::string_view kBracketCondition =
      "all of a condition stands in brackets, as in FILTER(?a > 1) or HAVING(COUNT(*) > 1)";
  constexpr std::string_view kPartsOfEach =
      "the order is (path EACH (?a, ?e, ?b ~ ?edge) WITH (?v) { ... } WHILE (...) COST (...))";
  constexpr std::string_view kOpenedWrongly = "a triple term starts with <<(, with no space in it";
  return {
      {first_of(Rule::kOperation), at_start,
       "this is an update: give it to `pathfinder update`, or send it to /update"},
      {first_of(Rule::kQuery), at_start,
       "this is a query: give it to `pathfinder query`, or send it to /sparql"},
      {{kLanguageTag},
       at_start,
       "SPARQL declares a prefix as PREFIX ex: <http://example.org/>, with no @ and no dot"},
      {first_of(Rule::kBuiltIn) | TokenSet{kAs},
       {kVariable, kOpenParen},
       "a computed column needs brackets and a name, as in (COUNT(*) AS ?n)",
       {kIri}},
      {{kComma}, {kVariable, kOpenParen}, "leave out the comma", {kString, kCaret}},
      {{kComma}, {kSemicolon, kCloseParen}, R"(write GROUP_CONCAT(?x; SEPARATOR = ", "))"},
      {relations | TokenSet{kVariable}, first_of(Rule::kConstraint), kBracketCondition, {kString}},
      {{kOpenReified},
       {kOpenTripleTerm},
       "a value is a triple term, as in <<( :a :p :b )>>; << >> stands only in a triple"},
      {{kCloseReified, kCloseParen},
       {kCloseTripleTerm},
       "a triple term ends with )>>, with no space in it"},
      {{kTilde},
       {kCloseTripleTerm},
       "a triple term has no reifier; a reified triple has, as in << :a :p :b ~ ?r >>"},
      {{kCloseTripleTerm}, {kCloseReified}, kOpenedWrongly},
      {{kCloseTripleTerm}, {kCloseParen, kBlankLabel}, kOpenedWrongly},
      {{kCloseBrace, kDot},
       {kCloseAnnotation},
       "an annotation ends with |}, and ; stands between its properties"},
      {{kLess}, {kIri}, R"(an IRI ends with > and holds no space and none of < " { } | ^ `)"},
      {{kIri},
       {kLess},
       "this reads as an IRI; to compare, put a space after <, and write != for <>"},
      {relations, in_group, kBracketCondition, {kSemicolon}},
      {{kNot, kExists}, in_group, "write FILTER before it"},
      {{kUnion}, in_group, "each side has braces of its own, as in { ... } UNION { ... }"},
      {{kSelect}, in_group, "a subquery has braces of its own, as in { SELECT ... }"},
      {{kGroup, kOrder, kLimit, kOffset}, in_group, "is a '}' missing before it?"},
      {{kEnd, kSemicolon}, {kUsing}, "with no WHERE, write INSERT DATA or DELETE DATA"},
      {{kSlash, kOpenParen},
       {kDot, kSemicolon},
       "if this is a part of a name, write the whole IRI in angle brackets"},
      {first_of(Rule::kTerm), {kDot, kSemicolon}, "is a '.' or a ';' missing before it?"},
      {{kCost},
       {kEach},
       "COST follows EACH, as in EACH (?a, ?e, ?b) { ?b :toll ?toll } COST (?toll AS ?total)"},
      {{kWith}, {kCloseParen}, kPartsOfEach},
      {{kWhile}, {}, kPartsOfEach},
      {first_of(Rule::kStep), first_of(Rule::kRestrictor),
       "a path pattern is written as in ANY SHORTEST TRAIL (:knows+ AS ?p)"},
      {{kStar, kPlus, kQuestion, kSlash, kBar},
       first_of(Rule::kNode),
       "a path holds no variable and is never inside << >>; after a selector all of it stands in "
       "brackets, as in ANY ((:a|:b)+)",
       {kSlash, kFilter}},
  };
}

std::string advise(const Lexeme& found, const TokenSet& expected, const FirstOf& first_of) {
  const std::string_view usual =
      parsing::advice_for(usual_mistakes(first_of), found.token, expected);
  if (!usual.empty() || found.token != Token::kUnknown) return std::string(usual);
  return absl::ascii_isalpha(found.text[0])
             ? advise_on_word(found.text, expected)
             : std::string(parsing::advise_on_typography(found.text));
}

}  // namespace

void reject_token(const Lexer& lexer, const Lexeme& found, const TokenSet& expected,
                  const FirstOf& first_of) {
  lexer.source().fail(found.text,
                      parsing::describe_mismatch(expected, named_sets(first_of), found.text),
                      advise(found, expected, first_of));
}

}  // namespace pathfinder::sparql::syntax
