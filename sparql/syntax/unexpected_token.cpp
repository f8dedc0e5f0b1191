#include "sparql/syntax/unexpected_token.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "sparql/syntax/built_ins.hpp"
#include "sparql/syntax/escapes.hpp"
#include "support/spelling.hpp"
#include "support/utf8.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using FirstOf = std::function<TokenSet(Rule)>;

TokenSet set_of(std::initializer_list<Token> tokens) {
  TokenSet set;
  for (const Token token : tokens) set.set(static_cast<std::size_t>(token));
  return set;
}

bool contains(const TokenSet& set, Token token) { return set[static_cast<std::size_t>(token)]; }
bool contains(const TokenSet& set, const TokenSet& part) { return (set & part) == part; }

/// Sets of tokens that have a name, the wider ones first. One with no name is not worth a mention:
/// it could only continue a term or a path that is complete.
std::vector<std::pair<TokenSet, std::string_view>> named_sets(const FirstOf& first_of) {
  using enum Token;
  const TokenSet arithmetic = set_of({kStar, kSlash, kPlus, kDash, kSignedNumber});
  const TokenSet logic =
      set_of({kOr, kAnd, kEqual, kUnequal, kLess, kGreater, kAtMost, kAtLeast, kIn, kNot});
  return {
      {first_of(Rule::kExpression), "an expression"},
      {first_of(Rule::kPrimary), "an expression"},
      {first_of(Rule::kTriples) | first_of(Rule::kElement), "a pattern"},
      {first_of(Rule::kElement), "a keyword such as FILTER or OPTIONAL"},
      {first_of(Rule::kTriples), "a term"},
      {first_of(Rule::kVerb), "a predicate"},
      {first_of(Rule::kStep) & ~set_of({kCaret}), "a predicate"},
      {first_of(Rule::kConstraint), "a condition in brackets"},
      {first_of(Rule::kOperation), "an operation such as INSERT or DELETE"},
      {first_of(Rule::kRestrictor), "a restrictor such as TRAIL"},
      {first_of(Rule::kLiteral), "a literal"},
      {first_of(Rule::kIri), "an IRI"},
      {arithmetic | logic, "an operator"},
      {arithmetic | set_of({kOr, kAnd}), "an operator"},
      {set_of({kLanguageTag, kTwoCarets}), ""},
      {first_of(Rule::kRepeat), ""},
      {set_of({kTilde, kOpenAnnotation}), ""},
      {set_of({kSlash, kBar}), ""},
      {set_of({kVariable}), "a variable"},
      {set_of({kIri}), "an IRI in angle brackets"},
      {set_of({kPrefixedName}), "a prefix such as ex:"},
      {set_of({kInteger}), "a whole number"},
      {set_of({kString}), "a string"},
  };
}

bool is_word(std::string_view spelling) {
  return !spelling.empty() && spelling[0] >= 'A' && spelling[0] <= 'Z';
}

std::string describe_expected(const TokenSet& expected, const FirstOf& first_of) {
  std::vector<std::string> choices;
  TokenSet left = expected;
  for (const auto& [tokens, name] : named_sets(first_of)) {
    if (!contains(expected, tokens) || (left & tokens).none()) continue;
    left &= ~tokens;
    if (!name.empty() && (choices.empty() || choices.back() != name)) choices.emplace_back(name);
  }
  for (std::size_t token = 0; token < left.size(); ++token) {
    const std::string_view spelling = kSpellings[token];
    if (!left[token] || spelling.empty()) continue;
    choices.push_back(is_word(spelling) ? std::string(spelling) : fmt::format("'{}'", spelling));
  }
  if (contains(left, Token::kEnd)) choices.emplace_back("the end of the text");

  std::string list;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    list += (i == 0 ? "" : i + 1 == choices.size() ? " or " : ", ") + choices[i];
  }
  return list;
}

std::string describe_found(const Lexeme& found) {
  if (found.token == Token::kEnd) return "the end of the text";
  if (found.token == Token::kString) return support::excerpt(found.text);
  std::size_t size = 0;
  const auto code = static_cast<std::uint32_t>(support::next_code_point(found.text, size));
  if (size == found.text.size() && (code < ' ' || code > '~')) {
    return fmt::format("'{}' (U+{:04X})", found.text, code);
  }
  return fmt::format("'{}'", support::excerpt(found.text));
}

std::string advise_on_word(std::string_view word, const TokenSet& expected) {
  std::vector<std::string_view> keywords;
  for (std::size_t token = 0; token < expected.size(); ++token) {
    if (expected[token] && is_word(kSpellings[token])) keywords.push_back(kSpellings[token]);
  }
  if (contains(expected, Token::kBuiltIn)) {
    for (const BuiltIn& function : built_ins()) keywords.push_back(function.keyword);
  }
  const std::string capitals = keyword_form(word);
  for (const std::string_view keyword : keywords) {
    if (capitals.size() > 2 && support::within_one_slip(capitals, keyword)) {
      return fmt::format("did you mean {}?", keyword);
    }
  }
  if (contains(expected, Token::kAnd) && (capitals == "AND" || capitals == "OR")) {
    return "write && for AND, and || for OR";
  }
  if (contains(expected, Token::kBuiltIn)) {
    return capitals == "LENGTH" ? "did you mean path:length or STRLEN?"
                                : "SPARQL has no such function, and a variable starts with ?";
  }
  if (!contains(expected, set_of({Token::kVariable, Token::kIri}))) return "";
  return fmt::format("write ?{0} for a variable, or a name with a prefix, such as ex:{0}",
                     support::excerpt(word));
}

/// A usual mistake: one of `found` stands where all of `expected`, and none of `unexpected`, could.
struct Mistake {
  TokenSet found;
  TokenSet expected;
  std::string_view advice;
  TokenSet unexpected;
};

std::vector<Mistake> usual_mistakes(const FirstOf& first_of) {
  using enum Token;
  const TokenSet at_start = set_of({kPrefix});
  const TokenSet in_group = set_of({kFilter});
  const TokenSet relations = set_of({kEqual, kUnequal, kLess, kGreater, kAtMost, kAtLeast});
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
      {set_of({kLanguageTag}), at_start,
       "SPARQL declares a prefix as PREFIX ex: <http://example.org/>, with no @ and no dot"},
      {first_of(Rule::kBuiltIn) | set_of({kAs}), set_of({kVariable, kOpenParen}),
       "a computed column needs brackets and a name, as in (COUNT(*) AS ?n)", set_of({kIri})},
      {set_of({kComma}), set_of({kVariable, kOpenParen}), "leave out the comma",
       set_of({kString, kCaret})},
      {set_of({kComma}), set_of({kSemicolon, kCloseParen}),
       R"(write GROUP_CONCAT(?x; SEPARATOR = ", "))"},
      {relations | set_of({kVariable}), first_of(Rule::kConstraint), kBracketCondition,
       set_of({kString})},
      {set_of({kOpenReified}), set_of({kOpenTripleTerm}),
       "a value is a triple term, as in <<( :a :p :b )>>; << >> stands only in a triple"},
      {set_of({kCloseReified, kCloseParen}), set_of({kCloseTripleTerm}),
       "a triple term ends with )>>, with no space in it"},
      {set_of({kTilde}), set_of({kCloseTripleTerm}),
       "a triple term has no reifier; a reified triple has, as in << :a :p :b ~ ?r >>"},
      {set_of({kCloseTripleTerm}), set_of({kCloseReified}), kOpenedWrongly},
      {set_of({kCloseTripleTerm}), set_of({kCloseParen, kBlankLabel}), kOpenedWrongly},
      {set_of({kCloseBrace, kDot}), set_of({kCloseAnnotation}),
       "an annotation ends with |}, and ; stands between its properties"},
      {set_of({kLess}), set_of({kIri}),
       R"(an IRI ends with > and holds no space and none of < " { } | ^ `)"},
      {set_of({kIri}), set_of({kLess}),
       "this reads as an IRI; to compare, put a space after <, and write != for <>"},
      {relations, in_group, kBracketCondition, set_of({kSemicolon})},
      {set_of({kNot, kExists}), in_group, "write FILTER before it"},
      {set_of({kUnion}), in_group, "each side has braces of its own, as in { ... } UNION { ... }"},
      {set_of({kSelect}), in_group, "a subquery has braces of its own, as in { SELECT ... }"},
      {set_of({kGroup, kOrder, kLimit, kOffset}), in_group, "is a '}' missing before it?"},
      {set_of({kEnd, kSemicolon}), set_of({kUsing}),
       "with no WHERE, write INSERT DATA or DELETE DATA"},
      {set_of({kSlash, kOpenParen}), set_of({kDot, kSemicolon}),
       "if this is a part of a name, write the whole IRI in angle brackets"},
      {first_of(Rule::kTerm), set_of({kDot, kSemicolon}), "is a '.' or a ';' missing before it?"},
      {set_of({kCost}), set_of({kEach}),
       "COST follows EACH, as in EACH (?a, ?e, ?b) { ?b :toll ?toll } COST (?toll AS ?total)"},
      {set_of({kWith}), set_of({kCloseParen}), kPartsOfEach},
      {set_of({kWhile}), {}, kPartsOfEach},
      {first_of(Rule::kStep), first_of(Rule::kRestrictor),
       "a path pattern is written as in ANY SHORTEST TRAIL (:knows+ AS ?p)"},
      {set_of({kStar, kPlus, kQuestion, kSlash, kBar}), first_of(Rule::kNode),
       "a path holds no variable and is never inside << >>; after a selector all of it stands in "
       "brackets, as in ANY ((:a|:b)+)",
       set_of({kSlash, kFilter})},
  };
}

std::string advise(const Lexeme& found, const TokenSet& expected, const FirstOf& first_of) {
  for (const Mistake& mistake : usual_mistakes(first_of)) {
    if (contains(mistake.found, found.token) && contains(expected, mistake.expected) &&
        (expected & mistake.unexpected).none()) {
      return std::string(mistake.advice);
    }
  }
  if (found.token != Token::kUnknown) return "";
  if (found.text == "\u201C" || found.text == "\u2018") return "use straight quotes";
  if (found.text == "\u00A0") return "this is a no-break space; use an ordinary one";
  return absl::ascii_isalpha(found.text[0]) ? advise_on_word(found.text, expected) : "";
}

}  // namespace

void reject_token(const support::SourceText& source, const Lexeme& found, const TokenSet& expected,
                  const FirstOf& first_of) {
  source.fail(found.text,
              fmt::format("expected {}, but found {}", describe_expected(expected, first_of),
                          describe_found(found)),
              advise(found, expected, first_of));
}

}  // namespace pathfinder::sparql::syntax
