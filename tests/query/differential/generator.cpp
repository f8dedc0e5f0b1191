#include "tests/query/differential/generator.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>
#include <vector>

namespace pathfinder::query {
namespace {

/// Few, so that patterns share them and close cycles.
constexpr std::array<std::string_view, 5> kVariables{"?a", "?b", "?c", "?d", "?e"};
constexpr int kDepth = 3;

}  // namespace

std::size_t Generator::below(std::size_t end) {
  if (choices_.empty()) return 0;
  const std::size_t choice = choices_.front();
  choices_ = choices_.subspan(1);
  return choice % end;
}

std::string Generator::one_of(std::initializer_list<std::string_view> options) {
  return std::string(options.begin()[below(options.size())]);
}

std::string Generator::words(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) {
    if (!part.empty()) text.append(text.empty() ? "" : " ").append(part);
  }
  return text;
}

std::string Generator::node() { return one_of({":n0", ":n1", ":n2", ":n3"}); }

/// 1, 01 and 1.0 are equal but not the same, which a rewritten `=` must respect.
std::string Generator::literal() { return one_of({"1", "01", "1.0", "2", "'x'", "'x'@en"}); }

/// There are few, so that a query meets those of the data.
std::string Generator::triple_term() {
  return words({"<<(", one_of({":n0", ":n1"}), ":p",
                one_of({":n1", "1", "1.0", ":n0", "'x'", "<<( :n0 :p :n1 )>>"}), ")>>"});
}

std::string Generator::constant() {
  if (triple_terms_ && one_in(4)) return triple_term();
  if (!one_in(3)) return node();
  return one_in(5) ? one_of({":p", ":g0"}) : literal();
}

std::string Generator::dataset() {
  std::string text;
  while (choices_.size() >= 4) {
    text += words({one_of({"", "", "", ":g0", ":n1"}), "{", one_in(12) ? "_:b" : node(),
                   one_of({":p", ":q"}), one_in(12) ? "_:b" : constant(),
                   triple_terms_ && one_in(2) ? words({"~", node()}) : "", "}\n"});
  }
  return text;
}

std::string Generator::variable() {
  // The first few are likelier.
  return *used_.emplace(kVariables[below(8) % kVariables.size()]).first;
}

std::string Generator::used_variable() {
  if (used_.empty() || one_in(5)) return variable();
  return *std::next(used_.begin(), static_cast<std::ptrdiff_t>(below(used_.size())));
}

std::string Generator::unused_variable() {
  const std::size_t first = below(kVariables.size());
  for (std::size_t i = 0; i < kVariables.size(); ++i) {
    const auto [name, fresh] = used_.emplace(kVariables[(first + i) % kVariables.size()]);
    if (fresh) return *name;
  }
  return hidden_variable();
}

std::string Generator::hidden_variable() { return "?h" + std::to_string(hidden_count_++); }

std::string Generator::end() {
  if (!one_in(5)) return variable();
  return one_in(8) ? ":absent" : constant();
}

std::string Generator::value(int depth) {
  if (triple_terms_ && one_in(6)) {
    if (one_in(2)) return words({"<<(", used_variable(), ":p", used_variable(), ")>>"});
    return words({one_of({"OBJECT(", "SUBJECT("}), used_variable(), ")"});
  }
  switch (below(depth > 0 ? 9 : 4)) {
    case 3:
      return constant();
    case 4:
      return words({"(", value(depth - 1), "+ 1 )"});
    case 5:
      return words({"COALESCE(", value(depth - 1), ",", value(depth - 1), ")"});
    case 6:
      return words({"IF(", condition(depth - 1), ",", value(0), ",", value(0), ")"});
    case 7:
      return words({one_of({"STR(", "IRI(", "path:length(", "path:end("}), used_variable(), ")"});
    case 8:
      return words({"IRI(STR(", used_variable(), "))"});
    default:
      return used_variable();
  }
}

std::string Generator::condition(int depth) {
  switch (below(depth > 0 ? 10 : 6)) {
    case 1:
      return words({one_of({"BOUND(", "!BOUND(", "isIRI(", "isLiteral("}), used_variable(), ")"});
    case 2:
      return words({"sameTerm(", used_variable(), ",", value(0), ")"});
    case 3:
      return words(
          {"(", used_variable(), one_of({"IN", "NOT IN"}), "(", constant(), ",", value(0), "))"});
    case 4:
    case 5:
      return words({"(", used_variable(), "=", one_in(2) ? literal() : node(), ")"});
    case 6:
      return words({"(", condition(depth - 1), one_of({"&&", "||"}), condition(depth - 1), ")"});
    case 7:
      return words({"!(", condition(depth - 1), ")"});
    case 8:
    case 9:
      return words({one_of({"EXISTS", "NOT EXISTS"}), group(depth - 1)});
    default:
      return words({"(", value(depth), one_of({"=", "!=", "!=", "<", ">="}), value(0), ")"});
  }
}

std::string Generator::length_condition(const std::string& path_variable) {
  const std::string length = words({"path:length(", path_variable, ")"});
  const std::string relation = one_of({"<=", "<", "=", ">", ">=", "!="});
  const std::string bound = one_of({"2", "1", "0", "3", "1.5", "-1"});
  const std::string test =
      one_in(3) ? words({bound, relation, length}) : words({length, relation, bound});
  return one_in(4) ? words({test, one_of({"&&", "||"}), condition(0)}) : test;
}

std::string Generator::path(int depth) {
  switch (below(depth > 0 ? 9 : 3)) {
    case 1:
      return ":q";
    case 2:
      return one_in(8) ? ":absent" : one_of({":p", "!:p", "!(:q|^:p)"});
    case 3:
      return words({"^(", path(depth - 1), ")"});
    case 4:
    case 5:
      return words({"(", path(depth - 1), one_of({"/", "|"}), path(depth - 1), ")"});
    case 6:
    case 7:
    case 8:
      return words({"(", path(depth - 1), ")", one_of({"+", "*", "?", "{2}", "{1,2}", "{2,}"})});
    default:
      return ":p";
  }
}

std::string Generator::step_condition() {
  if (!one_in(4)) return {};
  return words(
      {"EACH (?from, ?edge, ?to) {",
       one_of({"FILTER(?to != :n1)", "FILTER(?edge = :p)", "?to :q ?other",
               "FILTER NOT EXISTS { ?to :p ?from }", "?from :p ?other FILTER(?other != ?to)",
               "OPTIONAL { ?from :q ?other } FILTER(!BOUND(?other))"}),
       "}"});
}

std::string Generator::unfold(const std::string& path_variable) {
  return words({"UNFOLD(", path_variable, "AS", unused_variable(), ",", unused_variable(), ",",
                unused_variable(), one_in(2) ? words({",", unused_variable()}) : "", ")"});
}

/// A path that was chosen among others shows only its length, and only if that was the criterion.
std::string Generator::path_pattern() {
  const std::string restrictor = one_of({"WALK", "TRAIL", "SIMPLE", "ACYCLIC"});
  const std::string selector = one_of(
      {"ALL SHORTEST", "SHORTEST 2 GROUPS", "ALL", "ANY SHORTEST", "SHORTEST 2", "ANY", "ANY 2"});
  const bool chosen = !selector.starts_with("ALL") && !selector.ends_with("GROUPS");
  const bool has_length = !chosen || selector.find("SHORTEST") != std::string::npos;
  const bool must_be_finite = selector == "ALL" && restrictor == "WALK";

  const std::string subject = end();
  const std::string object = end();
  const std::string name = chosen ? hidden_variable() : unused_variable();
  std::string text =
      words({subject, selector, restrictor, "(",
             must_be_finite ? words({"(", path(0), "|", path(0), "){0,3}"}) : path(2), "AS", name,
             step_condition(), ")", object, "."});
  if (has_length && one_in(3)) text = words({text, "FILTER(", length_condition(name), ")"});
  if (has_length && one_in(3)) {
    text = words({text, "BIND(path:length(", name, ") AS", unused_variable(), ")"});
  }
  return !chosen && one_in(4) ? words({text, unfold(name)}) : text;
}

/// The total shows, which is the same for any cheapest path. Some steps cost nothing.
std::string Generator::costed_pattern() {
  const std::string subject = end();
  const std::string object = end();
  return words({subject, one_of({"ANY CHEAPEST", "CHEAPEST 2", "ALL SHORTEST"}),
                one_of({"WALK", "TRAIL", "SIMPLE", "ACYCLIC"}), "(", path(2),
                "EACH (?from, ?edge, ?to)",
                one_of({"{} COST(IF(?edge = :p, 1, 3)", "{} COST(IF(?to = :n1, 0, 2)",
                        "{ ?from ?any ?to } COST(IF(?any = :q, 1, 2)"}),
                "AS", unused_variable(), "))", object, "."});
}

std::string Generator::triple_with_term() {
  const std::string parts =
      words({one_in(4) ? node() : variable(), one_in(4) ? variable() : ":p", end()});
  switch (below(6)) {
    case 0:
      return words({parts, "~", variable(), "."});
    case 1:
      return words({"<<", parts, "~", variable(), ">> ."});
    case 2:
      return words({parts, "{|", path(1), end(), "|} ."});
    case 3:
      return words({variable(), path(1), "<<(", parts, ")>> ."});
    case 4:
      return words({variable(), variable(), "<<(", variable(), ":p <<(", parts, ")>> )>> ."});
    default:
      return words({variable(), ":p <<(", parts, ")>> ."});
  }
}

std::string Generator::triple() {
  if (triple_terms_ && one_in(2)) return triple_with_term();
  return words({end(), one_in(6) ? variable() : one_of({":p", ":q"}), end(), "."});
}

std::string Generator::values() {
  const std::string first = variable();
  const std::string second = variable();
  const auto cell = [&] { return one_in(4) ? "UNDEF" : one_in(8) ? ":absent" : constant(); };
  std::string text = words({"VALUES (", first, second == first ? "" : second, ") {"});
  for (std::size_t rows = (below(8) + 1) % 8 % 5; rows > 0; --rows) {
    text = words({text, "(", cell(), second == first ? "" : cell(), ")"});
  }
  return text + " }";
}

std::string Generator::element(int depth) {
  switch (below(depth > 0 ? 20 : 12)) {
    case 4:
      return words({end(), path(2), end(), "."});
    case 5:
      return one_in(5) ? costed_pattern() : path_pattern();
    case 6:
    case 7:
      return words({"FILTER(", condition(depth), ")"});
    case 8:
      return words({"BIND(", value(depth), "AS", unused_variable(), ")"});
    case 9:
      return values();
    case 10: {
      const std::array<std::string, 3> corners{variable(), variable(), variable()};
      return words({corners[0], path(0), corners[1], ".", corners[1], path(0), corners[2], ".",
                    corners[2], path(0), corners[0], "."});
    }
    case 12:
    case 13:
      return words({"OPTIONAL", group(depth - 1)});
    case 14:
      return words({group(depth - 1), "UNION", group(depth - 1)});
    case 15:
      return words({"MINUS", group(depth - 1)});
    case 16:
      return words(
          {"GRAPH", one_in(3) ? one_of({":g0", ":absent"}) : variable(), group(depth - 1)});
    case 17:
      return words({"{", select(depth - 1, false).text, "}"});
    case 18:
      return group(depth - 1);
    case 19:
      return words({"FILTER", one_of({"EXISTS", "NOT EXISTS"}), group(depth - 1)});
    default:
      return triple();
  }
}

std::string Generator::elements(int depth) {
  // Most groups of real queries start with a triple.
  std::string text = one_in(2) ? element(depth) : triple();
  for (std::size_t more = below(3); more > 0; --more) text = words({text, element(depth)});
  return text;
}

std::string Generator::group(int depth) {
  std::set<std::string> outer = std::exchange(used_, {});
  std::string text = words({"{", one_in(16) ? "" : elements(depth), "}"});
  used_.merge(outer);
  return text;
}

/// None of these depends on the order of rows.
std::string Generator::aggregate() {
  if (!one_in(2)) return "COUNT(*)";
  if (one_in(6)) return words({"STRLEN(GROUP_CONCAT(", variable(), "))"});
  return words({one_of({"COUNT(", "MIN(", "MAX(", "SUM(", "AVG("}), one_of({"", "DISTINCT"}),
                value(0), ")"});
}

Generator::Query Generator::select(int depth, bool outermost) {
  std::set<std::string> outer = std::exchange(used_, {});
  const std::string where = group(depth);
  std::vector<std::string> columns;
  for (const std::string_view name : kVariables) {
    if (used_.contains(std::string(name)) && !one_in(4)) columns.emplace_back(name);
  }
  const bool grouped = one_in(4);
  if (grouped) columns.resize(std::min(columns.size(), below(3)));
  if (!grouped && columns.empty()) columns.push_back(variable());

  std::string head;
  for (const std::string& column : columns) head = words({head, column});
  std::string tail = grouped && !columns.empty() ? words({"GROUP BY", head}) : "";
  if (grouped) {
    const std::string total = aggregate();
    columns.push_back(unused_variable());
    head = words({head, "(", total, "AS", columns.back(), ")"});
    if (one_in(4)) tail = words({tail, "HAVING(COUNT(*) > 1)"});
  }
  const bool ordered = one_in(4);
  if (ordered) {
    tail = words({tail, "ORDER BY"});
    for (const std::string& column : columns) {
      tail = words({tail, one_of({"ASC(", "DESC("}), column, ") STR(", column, ")"});
      if (triple_terms_)
        tail = words({tail, "STR(OBJECT(", column, ")) STR(OBJECT(OBJECT(", column, ")))"});
    }
    tail = words({tail, one_of({"LIMIT 2", "LIMIT 5 OFFSET 1", "", "LIMIT 1", "OFFSET 2"})});
  }
  if (!grouped && one_in(12)) tail = words({tail, values()});
  const std::string dataset = outermost && one_in(10) ? "FROM :g0 FROM :n1 FROM NAMED :g0" : "";
  used_.merge(outer);
  return {words({"SELECT", one_in(4) ? "DISTINCT" : "", head, dataset, where, tail}), ordered};
}

/// A count over one pattern, which may be taken without listing the paths.
Generator::Query Generator::path_count() {
  const std::string pattern = path_pattern();
  const std::string keys = one_of({"", "?a", "?b", "?a ?b"});
  return {words({"SELECT", keys, "(COUNT(", one_in(4) ? variable() : "*", ") AS ?count) {", pattern,
                 "}", keys.empty() ? "" : "GROUP BY", keys})};
}

/// A pattern that nearly always has solutions, so that the filter on it decides the answer.
Generator::Query Generator::filtered_edges() {
  used_ = {"?a", "?b"};
  return {words({"SELECT ?a ?b ?c { ?a", path(1), "?b .", one_in(2) ? element(1) : "", "FILTER(",
                 condition(static_cast<int>(below(2))), ") }"})};
}

Generator::Query Generator::query() {
  if (one_in(4)) return filtered_edges();
  return one_in(10) ? path_count() : select(kDepth, true);
}

Generator::ChoosingQuery Generator::choosing_query() {
  struct Mode {
    std::string_view chooser, all;
  };
  constexpr std::array<Mode, 6> kModes{{{"ANY SHORTEST", "ALL SHORTEST"},
                                        {"SHORTEST 2", "SHORTEST 2 GROUPS"},
                                        {"SHORTEST 3", "SHORTEST 3 GROUPS"},
                                        {"ANY SHORTEST", "ALL SHORTEST"},
                                        {"ANY", "ALL"},
                                        {"ANY 2", "ALL"}}};
  const Mode mode = kModes[below(kModes.size())];
  const std::string restrictor = one_of({"WALK", "TRAIL", "SIMPLE", "ACYCLIC"});
  const bool by_length = mode.all != "ALL";
  const bool must_be_finite = !by_length && restrictor == "WALK";

  const std::string head = words({"SELECT ?a ?b ?c ?d ?e ?path {", one_in(2) ? element(1) : "",
                                  one_in(2) ? "OPTIONAL {" : "{", end()});
  std::string tail =
      words({restrictor, "(", must_be_finite ? words({"(", path(0), "|^:q){0,3}"}) : path(2),
             "AS ?path", step_condition(), ")", end(), "}", one_in(2) ? element(1) : ""});
  const bool filtered = one_in(2);
  if (filtered) tail = words({tail, "FILTER(", length_condition("?path"), ")"});
  return {words({head, mode.chooser, tail, "}"}), words({head, mode.all, tail, "}"}),
          by_length || !filtered};
}

}  // namespace pathfinder::query
