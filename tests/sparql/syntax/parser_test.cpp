#include "sparql/syntax/parser.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <thread>
#include <vector>

#include "parsing/limits.hpp"
#include "query/algebra/scope.hpp"
#include "support/error.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using pathmodes::Restrictor;
using pathmodes::Selector;
using testing::HasSubstr;

const std::string kPrologue = "PREFIX : <http://e/>\n";

algebra::Query parse(const std::string& text) { return parse_query(kPrologue + text); }

template <typename Kind>
Kind first_element(const std::string& pattern) {
  return std::get<Kind>(parse("ASK { " + pattern + " }").select.where.elements.at(0).value);
}

template <typename Parse>
std::string error_of(Parse parse, const std::string& text) {
  try {
    std::ignore = parse(kPrologue + text, "", nullptr, {}, nullptr, nullptr);
    return "accepted";
  } catch (const support::SyntaxError& error) {
    return error.what();
  }
}

TEST(Keywords, NeedNoSpaceBetweenThem) {
  for (const char* text :
       {"ASK { ?a ?p ?b FILTERsameTerm(?a, ?b) }", "ASKWHERE { FILTERNOTEXISTS { ?a a1 } }",
        "SELECTDISTINCT* { ?a :p trueFILTERisIRI(?a) } ORDERBYDESC(?a)LIMIT10OFFSET5",
        "SELECT (COUNT(DISTINCTSTR(?a)) AS ?n) {} GROUPBYSHA256(?a) HAVINGBOUND(?a)",
        "ASK { VALUES ?a { UNDEFtrue1false } FILTER(1NOTIN(2)) }",
        "ASK { :a ANYSHORTESTTRAIL(:p+) ?b }"}) {
    EXPECT_EQ(error_of(parse_query, text), "accepted") << text;
  }
  EXPECT_EQ(error_of(parse_update, "INSERTDATA {} ; CLEARSILENTALL"), "accepted");
  EXPECT_EQ(parse("SELECT * {} LIMIT10OFFSET5").select.offset, 5);
  EXPECT_THAT(error_of(parse_query, "ASK { FILTERS(?a) }"), HasSubstr("found 'FILTERS'"));
}

std::string query_error(const std::string& text) { return error_of(parse_query, text); }

std::string times(std::size_t count, const std::string& piece) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += piece;
  return text;
}

std::string show(const algebra::Query& query, const algebra::Expression& expression) {
  using Kind = algebra::Expression::Kind;
  if (expression.kind == Kind::kVariable) return query.variables[index_of(expression.variable)];
  if (expression.kind == Kind::kConstant) return expression.constant.value;
  std::string text = "(" + expression.function;
  for (const auto& argument : expression.arguments) text += " " + show(query, argument);
  return text + ")";
}

TEST(Parser, ReadsEverySelectorAndRestrictor) {
  const std::tuple<std::string, Selector, std::uint64_t> selectors[] = {
      {"", Selector::kAll, 1},
      {"all", Selector::kAll, 1},
      {"ANY", Selector::kAny, 1},
      {"ANY 3", Selector::kAny, 3},
      {"Any Shortest", Selector::kShortest, 1},
      {"ALL SHORTEST", Selector::kShortestGroups, 1},
      {"SHORTEST 4", Selector::kShortest, 4},
      {"SHORTEST 2 GROUPS", Selector::kShortestGroups, 2},
      {"SHORTEST 1 GROUP", Selector::kShortestGroups, 1},
      {"ANY CHEAPEST", Selector::kCheapest, 1},
      {"CHEAPEST 5", Selector::kCheapest, 5}};
  const std::pair<std::string, Restrictor> restrictors[] = {
      {"", Restrictor::kWalk},          {"WALK", Restrictor::kWalk},
      {"walks", Restrictor::kWalk},     {"TRAIL", Restrictor::kTrail},
      {"TRAILS", Restrictor::kTrail},   {"SIMPLE", Restrictor::kSimple},
      {"ACYCLIC", Restrictor::kAcyclic}};
  for (const auto& [selector_text, selector, k] : selectors) {
    for (const auto& [restrictor_text, restrictor] : restrictors) {
      std::string text = "?a " + selector_text;
      text += " " + restrictor_text + " (:p{1,3} EACH (?x, ?e, ?y) {} COST (1 AS ?c)) ?b";
      const auto mode = first_element<algebra::PathPattern>(text).mode;
      EXPECT_EQ(std::tie(mode.selector, mode.k, mode.restrictor), std::tie(selector, k, restrictor))
          << text;
    }
  }
}

TEST(Parser, ReadsRepeatCounts) {
  const std::tuple<std::string, std::uint32_t, std::optional<std::uint32_t>> cases[] = {
      {"*", 0, {}},    {"+", 1, {}},    {"?", 0, 1},    {"{3}", 3, 3},
      {"{2,5}", 2, 5}, {"{2,}", 2, {}}, {"{,5}", 0, 5}, {"{ 0 }", 0, 0}};
  for (const auto& [text, min, max] : cases) {
    const auto path = first_element<algebra::PropertyPath>("?a :p" + text + " ?b").path;
    EXPECT_EQ(std::tie(path.min, path.max), std::tie(min, max)) << text;
  }
}

TEST(Parser, ReadsTermsAsWritten) {
  const std::string xsd = "^^<http://www.w3.org/2001/XMLSchema#";
  const std::pair<std::string, std::string> cases[] = {
      {"+01", "\"+01\"" + xsd + "integer>"},
      {"1.", "\"1\"" + xsd + "integer>"},
      {"-.50", "\"-.50\"" + xsd + "decimal>"},
      {"1.e+3", "\"1.e+3\"" + xsd + "double>"},
      {"TRUE.", "\"true\"" + xsd + "boolean>"},
      {"'a'" + xsd + "string>", R"("a")"},
      {"''@en-GB", R"(""@en-GB)"},
      {"'''a''b\n\"'''", R"("a''b\n\"")"},
      {R"("\\u0041\u0022\uD83D\uDE00")", "\"\\\\u0041\\\"\U0001F600\""},
      {R"(:a.b\,%2F:c.)", "<http://e/a.b,%2F:c>"},
      {R"(:caf\u00E9)", "<http://e/caf\u00E9>"},
      {R"(<urn:\u007c\u0041>)", R"(<urn:\u007CA>)"},
      {"path:length", "<urn:pathfinder:length>"},
      {"( # nothing\n)", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#nil>"}};
  for (const auto& [text, expected] : cases) {
    const Node object = first_element<algebra::Triple>("?s ?p " + text).object;
    EXPECT_EQ(rdf_store::to_text(std::get<rdf_store::Term>(object)), expected);
  }
}

TEST(Parser, FollowsPrecedenceAndAssociatesLeft) {
  const std::pair<std::string, std::string> cases[] = {
      {"?a || ?b && !?c || ?d", "(|| a (&& b (! c)) d)"},
      {"?a - ?b - ?c / ?d * ?e", "(- (- a b) (* (/ c d) e))"},
      {"?a -1 * 2+3", "(+ (+ a (* -1 2)) +3)"},
      {"-?a<?b", "(< (- a) b)"},
      {"?a NOT IN (1, uri($a))", "(NOT IN a 1 (IRI a))"},
      {":unknown()", "(http://e/unknown)"}};
  for (const auto& [text, expected] : cases) {
    const auto query = parse("ASK { FILTER(" + text + ") }");
    EXPECT_EQ(show(query, query.select.where.filters.at(0)), expected);
  }
}

TEST(Parser, KeepsLocalNamesApart) {
  const std::pair<std::string, int> variables_named_x[] = {
      {"SELECT ?x { { SELECT ?x { ?x ?p ?o } } }", 1},
      {"SELECT ?x { { SELECT * { ?x ?p ?o } } }", 1},
      {"SELECT ?x { { SELECT ?o { ?x ?p ?o } } }", 2},
      {"SELECT ?x { { SELECT * { ?s ?p ?o MINUS { ?x ?p ?o } } } }", 2},
      {"SELECT ?x { ?x ANY (:p EACH (?a, ?e, ?b) { ?b :q ?x }) ?y }", 2},
      {"SELECT (SAMPLE(?x) AS ?x) { ?s ?p ?x } GROUP BY ?s", 2}};
  for (const auto& [text, count] : variables_named_x) {
    EXPECT_EQ(std::ranges::count(parse(text).variables, "x"), count) << text;
  }
}

TEST(Parser, ReadsAllPartsOfEach) {
  const auto query = parse(
      "SELECT * { ?a :gap ?gap ; ANY (:p+ EACH (?x, ?e, ?y ~ ?r) WITH (?gap) { ?r :t ?t } "
      "WHILE (?t > PREV(?t) && ?t < prev(?t) + ?gap && ?r != PREV(?r)) COST (?gap AS ?c)) ?b }");
  const auto name = [&](Variable variable) { return query.variables[index_of(variable)]; };
  const auto& elements = query.select.where.elements;
  const algebra::StepCondition& each = *std::get<algebra::PathPattern>(elements.at(1).value).each;
  EXPECT_EQ(name(each.edge.value()), "r");

  ASSERT_EQ(each.imports.size(), 1);
  EXPECT_EQ(Node(each.imports[0].outer), std::get<algebra::Triple>(elements[0].value).object);
  EXPECT_EQ(each.imports[0].inner, each.cost->expression.variable);
  EXPECT_NE(each.imports[0].inner, each.imports[0].outer);
  EXPECT_TRUE(algebra::mentioned(elements[1]).contains(each.imports[0].outer));
  EXPECT_FALSE(algebra::in_scope(elements[1]).contains(each.imports[0].outer));

  const auto& previous = each.succession.value().previous;
  ASSERT_EQ(previous.size(), 2);
  EXPECT_EQ(name(previous[0].variable), "t");
  EXPECT_EQ(previous[1].variable, each.edge);
  const std::string t = name(previous[0].stand_in);
  EXPECT_EQ(
      show(query, each.succession->expression),
      "(&& (> t " + t + ") (< t (+ " + t + " gap)) (!= r " + name(previous[1].stand_in) + "))");
  EXPECT_EQ(query.select.projection.size(), 4);
}

TEST(Parser, ReadsTheOptionalVariablesOfUnfold) {
  for (const auto& [rest, edge, index, inverse] : {std::tuple{"", false, false, false},
                                                   {" ~ ?r", true, false, false},
                                                   {", ?i", false, true, false},
                                                   {"~?r, ?i", true, true, false},
                                                   {" ~ ?r, ?i, ?v", true, true, true}}) {
    const auto unfold =
        first_element<algebra::Unfold>(std::string("UNFOLD(?p AS ?a, ?e, ?b") + rest + ")");
    EXPECT_EQ(
        std::tuple(unfold.edge.has_value(), unfold.index.has_value(), unfold.inverse.has_value()),
        std::tie(edge, index, inverse))
        << rest;
  }
}

TEST(Parser, SendsAllOfEachToAService) {
  const std::string group =
      "{ ?a ?q ?v ; ANY ( a EACH ( ?x , ?e , ?y ~ ?r ) WITH ( ?v ) { } WHILE ( PREV ( ?r ) != ?v ) "
      ") ?b }";
  EXPECT_EQ(first_element<algebra::Service>("SERVICE :s " + group).query,
            "SELECT * WHERE " + group);
}

TEST(Parser, StarListsVisibleVariablesInOrder) {
  const auto query = parse(
      "SELECT * { ?a ANY (:p AS ?p EACH (?u, ?v, ?w) { ?z :q [] } COST (?z AS ?c)) [ :r ?b ] "
      "FILTER(?f) UNFOLD(?p AS ?s, ?e, ?o) MINUS { ?m :p 1 } } VALUES ?t { 1 }");
  std::string names;
  for (const Variable variable : query.select.projection)
    names += query.variables[index_of(variable)];
  EXPECT_EQ(names, "apcbseot");
}

TEST(Parser, WritesAServiceQueryThatNeedsNoPrologue) {
  EXPECT_EQ(first_element<algebra::Service>("SERVICE :s { ?s :p 'a'@en, '1'^^:t # c\n }").query,
            "SELECT * WHERE { ?s <http://e/p> 'a'@en , '1'^^<http://e/t> }");
  EXPECT_EQ(first_element<algebra::Service>(R"(SERVICE :s { ?s <urn:\u007D> 1 })").query,
            R"(SELECT * WHERE { ?s <urn:\u007D> 1 })");
}

TEST(Parser, TellsAServiceTheBaseOnlyIfItMakesIris) {
  const auto sent = [](const std::string& function) {
    const auto query =
        parse_query("ASK { SERVICE <urn:s> { FILTER " + function + "(?x) } }", "file:///private");
    return std::get<algebra::Service>(query.select.where.elements.at(0).value).query;
  };
  for (const char* function : {"IRI", "uri"}) EXPECT_THAT(sent(function), HasSubstr("private"));
  for (const char* function : {"isIRI", "isURI", "ENCODE_FOR_URI"}) {
    EXPECT_THAT(sent(function), testing::Not(HasSubstr("private")));
  }
}

TEST(Parser, AcceptsWhatOnlyLooksWrong) {
  for (const char* text :
       {"PREFIX any: <urn:any:> ASK { ?walk any:x ?trail }", "ASK { ?a (!()|^!())+ ?b }",
        "ASK { ?a ((:p*){0}/(:q{0})* AS ?p) ?b }", "ASK { ?a TRAIL (:p+) ?b, ?c }", "ASK{}LIMIT10",
        R"(\u0041SK { ?s \u0061 ?o })", "ASK {} LIMIT 99999999999999999999999",
        "ASK { _:b :p 1 FILTER(true) _:b :q 2 }",
        "PREFIX while: <w:> PREFIX prev: <p:> ASK { ?while while:x ?prev FILTER prev:(?prev) }",
        "ASK{?a ANY (:p EACH(?x,?e,?y){} WHILE(BOUND(PREV(?x)) && EXISTS{FILTER PREV(?y)})) ?b}"}) {
    EXPECT_EQ(query_error(text), "accepted");
  }
}

TEST(ParserErrors, ShowTheLineACaretAndAdvice) {
  EXPECT_EQ(query_error("ASK {\r\n\t :Joe WALK (:follows+ AS ?p) ?x\r\n}"),
            "line 3, column 8: ALL WALK over :follows+ can have infinitely many paths\n"
            "    :Joe WALK (:follows+ AS ?p) ?x\n"
            "         ^^^^\n"
            "  add a selector (ANY SHORTEST, SHORTEST 5), a restrictor (TRAIL, ACYCLIC) or a bound "
            "(:follows{1,4})");
}

TEST(ParserErrors, CutLongLinesAndEscapeControlCharacters) {
  const std::string error = query_error("ASK { ?s ?p '" + times(500, "\u00E9") + "\x1B[2J' ?o " +
                                        times(500, "?x ") + "}");
  EXPECT_THAT(error, HasSubstr("column 520"));
  EXPECT_THAT(error, HasSubstr("\\u001B[2J' ?o"));
  EXPECT_LT(error.size(), 500);
}

TEST(ParserErrors, NameTheCauseInAQuery) {
  const std::pair<const char*, const char*> cases[] = {
      {"SELCT * {}", "did you mean SELECT?"},
      {"ASK { FILTER(STRLNE(?x)) }", "did you mean STRLEN?"},
      {"ASK { ?s ?p }", "expected a term, but found '}'"},
      {"ASK { ?s ?p ?o", "but found the end of the text"},
      {"ASK { ?s rdfs:label ?o }", "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>"},
      {"ASK { ?s ?p ?o ?a ?b ?c }", "is a '.' or a ';' missing"},
      {"ASK { ?s ANY (:a|:b)+ ?o }", "all of it stands in brackets"},
      {"SELECT COUNT(*) {}", "as in (COUNT(*) AS ?n)"},
      {"SELECT ?x AS ?y {}", "as in (COUNT(*) AS ?n)"},
      {"SELECT ?x, ?y {}", "leave out the comma"},
      {"ASK {} ORDER BY ?x, ?y", "leave out the comma"},
      {"SELECT (GROUP_CONCAT(?x, ' ') AS ?y) {}", "SEPARATOR"},
      {"ASK { FILTER ?x = 1 }", "all of a condition stands in brackets"},
      {"ASK { FILTER STRLEN(?x) > 1 }", "all of a condition stands in brackets"},
      {"ASK {} HAVING COUNT(*) > 1", "all of a condition stands in brackets"},
      {"ASK { FILTER(?x <> 1) }", "write != for <>"},
      {"ASK { ?s :p ?o UNION { ?s :q ?o } }", "each side has braces"},
      {"ASK { ?s :p ?o . SELECT * {} }", "a subquery has braces"},
      {"ASK { ?s :p ?o LIMIT 1", "is a '}' missing"},
      {"ASK { ?s :p :Mercury_(planet) }", "write the whole IRI"},
      {"ASK { ?s :p http://e/a }", "write the whole IRI"},
      {"ASK { ?a ANY (:p+ COST (1 AS ?c)) ?b }", "COST follows EACH"},
      {"ASK { NOT EXISTS {} }", "write FILTER before it"},
      {"ASK { FILTER(?a and ?b) }", "write && for AND"},
      {"ASK { FILTER(length(?p)) }", "did you mean path:length"},
      {"ASK { ?s knows ?o }", "write ?knows for a variable"},
      {"ASK { ?s ?p <a b> }", "holds no space"},
      {R"(ASK { ?s ?p <a\u0020b> })", "an IRI cannot hold this character"},
      {"ASK { ?s ?p \u201Cx\u201D }", "use straight quotes"},
      {"ASK { ?s ?p 'x }", "this string is not closed"},
      {R"(ASK { FILTER REGEX(?x, "\d") })", "this backslash starts no escape"},
      {"ASK { FILTER SUBSTR(?x) }", "SUBSTR takes 2 or 3 arguments, not 1"},
      {"ASK { FILTER BOUND(1) }", "BOUND takes a variable"},
      {"ASK { FILTER(COUNT(*)) }", "an aggregate cannot stand here"},
      {"SELECT (SUM(MAX(?x)) AS ?y) {}", "an aggregate cannot stand here"},
      {"SELECT ?x (1 AS ?x) {}", "?x is already in use"},
      {"ASK { VALUES (?x $x) {} }", "VALUES names $x twice"},
      {"CONSTRUCT WHERE { ?s :p+ ?o }", "a path cannot stand here"},
      {"INSERT DATA { :a :b :c }", "this is an update"},
      {"ASK { ?a (:p* AS ?p) ?b }", "ALL WALK over :p* can have infinitely many paths"},
      {"ASK { ?a ALL (:p{2,}) ?b }", "infinitely many"},
      {"ASK { ?a (:p+ EACH (?x, ?e, ?y) {}) ?b }", "infinitely many"},
      {"ASK { ?a ANY SHORTEST :p+ ?b }", "as in ANY SHORTEST TRAIL (:knows+ AS ?p)"},
      {"ASK { ?a SHORTEST (:p+) ?b }", "expected a whole number"},
      {"ASK { ?a ANY 0 (:p+) ?b }", "1 or more"},
      {"ASK { ?a :p{3,2} ?b }", "above the greatest"},
      {"ASK { ?a (:p AS ?p)/:q ?b }", "belong to the whole path"},
      {"ASK { ?a ANY (:p AS ?a) ?b }", "?a cannot also be an end"},
      {"ASK { ?a ANY (:p AS ?p) ?b, ?c }", "takes a single object"},
      {"ASK { ?a ANY CHEAPEST (:p+ EACH (?x, ?e, ?y) {}) ?b }", "CHEAPEST needs a COST"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?x) {}) ?b }", "EACH names ?x twice"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y ~ ?e) {}) ?b }", "EACH names ?e twice"},
      {"ASK { FILTER(PREV(?x)) }", "PREV stands only in the WHILE"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y) { FILTER(PREV(?x)) }) ?b }", "only in the WHILE"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y) {} WHILE (1) COST (PREV(?x) AS ?c)) ?b }",
       "only in the WHILE"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y) {} WHILE (PREV(?x + 1))) ?b }", "PREV takes a variable"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y) {} WHILE (PREV(PREV(?x)))) ?b }",
       "PREV takes a variable"},
      {"ASK { ?a ANY (:p WHILE (1)) ?b }", "the order is"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y) {} COST (1 AS ?c) WHILE (1)) ?b }", "the order is"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y) {} WITH (?a)) ?b }", "the order is"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y) WITH (?a) {}) ?b }", "nothing before it"},
      {"ASK { ?a ANY (:p EACH (?x, ?e, ?y) WITH (?v) {}) ?b VALUES ?v { 1 } }",
       "nothing before it"},
      {"ASK { ?a :p ?v { ?a ANY (:p EACH (?x, ?e, ?y) WITH (?v) {}) ?b } }", "nothing before it"},
      {"ASK { ?a :p ?x ; ANY (:p EACH (?x, ?e, ?y) WITH (?x) {}) ?b }", "a variable of the step"},
      {"ASK { ?a :p ?v ; ANY (:p EACH (?x, ?e, ?y) WITH (?v, ?v) {}) ?b }", "WITH names ?v twice"},
      {"ASK { ?r :p ?p UNFOLD(?p AS ?a, ?e, ?b ~ ?r) }", "?r is already bound"},
      {"ASK { ?a :p ?p UNFOLD(?p AS ?a, ?e, ?b) }", "?a is already bound"}};
  for (const auto& [text, cause] : cases) EXPECT_THAT(query_error(text), HasSubstr(cause)) << text;
}

TEST(ParserErrors, NameTheCauseInAnUpdate) {
  const std::pair<const char*, const char*> cases[] = {
      {"SELECT * {}", "this is a query"},
      {"INSERT { :s :p :o }", "write INSERT DATA"},
      {"INSERT DATA { <a> :p :o }", "this IRI is relative"},
      {"INSERT DATA { 1 :p :o }", "the subject of this triple is a literal"},
      {"INSERT { ?s :p/:q ?o } WHERE {}", "a path cannot stand here"},
      {"DELETE DATA { :s :p (1) }", "a blank node cannot be deleted"}};
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(error_of(parse_update, text), HasSubstr(cause)) << text;
  }
}

TEST(ParserLimits, AreRefusedByName) {
  constexpr std::size_t kMany = 30'000;
  const std::pair<std::string, const char*> cases[] = {
      {"ASK " + times(kMany, "{"), "nested deeper than the limit of 256"},
      {"ASK { FILTER" + times(kMany, "("), "nested deeper"},
      {"ASK { ?s " + times(kMany, "^("), "nested deeper"},
      {"ASK { ?s :p " + times(kMany, "[ :p ("), "nested deeper"},
      {"ASK { FILTER(1" + times(kMany, "+1") + ") }", "more levels than the limit of 1,000"},
      {"ASK { FILTER(" + times(200, "(") + "1" + times(200, "*1*1*1*1*1*1)") + ") }",
       "more levels"},
      {"ASK { " + times(kMany, "OPTIONAL {} ") + "}", "joined than the limit of 2,500"},
      {"ASK { ?s :p" + times(kMany, "/:p") + " ?o }", "are joined"},
      {"ASK { {}" + times(kMany, " UNION { [] :p 1 }") + "}", "than the limit of 20,000"},
      {"ASK { ?s :p{10001} ?o }", "above the limit of 10,000"}};
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(query_error(text), HasSubstr(cause)) << text.substr(0, 40);
  }
}

TEST(ParserLimits, LieAboveRealUse) {
  const auto values = "VALUES (?a ?b) { " + times(100'000, "(:a UNDEF) ") + "}";
  EXPECT_EQ(first_element<algebra::Values>(values).row_count, 100'000);
  const auto branches = "{}" + times(4999, " UNION { ?s :p [] . ?s :q ?o }");
  EXPECT_EQ(first_element<algebra::Union>(branches).branches.size(), 5000);
  EXPECT_EQ(
      query_error("ASK " + times(parsing::kMaxNesting, "{") + times(parsing::kMaxNesting, "}")),
      "accepted");
  EXPECT_EQ(query_error("ASK { FILTER(?x" + times(10'000, " || ?x") + ") }"), "accepted");

  const auto update = parse_update(kPrologue + "INSERT DATA {" + times(200'000, ":s :p 1 .") + "}");
  EXPECT_EQ(std::get<algebra::ChangeData>(update.operations.at(0).action).quads.size(), 200'000);
}

TEST(ParserLimits, TheBudgetCoversPrefixesWrittenOut) {
  const std::string text =
      "PREFIX : <urn:" + times(10'000, "x") + "> ASK { VALUES ?x {" + times(1000, " :") + "} }";
  support::MemoryBudget budget(support::kMebibyte);
  EXPECT_THROW(std::ignore = parse_query(text, "", &budget), support::LimitError);
  EXPECT_EQ(budget.used(), 0);
}

TEST(ParserLimits, ACancelledParseStopsBeforeItComesToAnError) {
  support::Cancellation cancellation;
  cancellation.cancel();
  EXPECT_THROW(std::ignore = parse_query("ASK { ?s ?p", "", nullptr, cancellation),
               support::Cancelled);
  EXPECT_THROW(std::ignore = parse_update("CLEAR ALL ALL", "", nullptr, cancellation),
               support::Cancelled);
}

TEST(Parser, ReadsUtf16AndByteOrderMarks) {
  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string("ASK {\r\n}")) utf16 += {c, '\0'};
  EXPECT_EQ(parse_query(utf16).form, algebra::Query::Form::kAsk);
  EXPECT_EQ(parse_query("\uFEFFASK {}").form, algebra::Query::Form::kAsk);
}

TEST(Parser, RunsOnManyThreadsAtOnce) {
  const std::string wrong = "SELECT * { ?s :p+ ?o FILTER(?o > ) }";
  const std::string expected = query_error(wrong);
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      for (int i = 0; i < 100; ++i) {
        EXPECT_EQ(query_error(wrong), expected);
        EXPECT_EQ(parse("SELECT * { ?s :p+ ?o }").select.projection.size(), 2);
      }
    });
  }
}

}  // namespace
}  // namespace pathfinder::sparql::syntax
