#include "tests/gql/matching/random_matches.hpp"

namespace pathfinder::gql {

std::string RandomMatches::one_of(std::initializer_list<std::string_view> options) {
  return std::string(options.begin()[below(options.size())]);
}

std::string RandomMatches::one_of(const std::vector<std::string>& options) {
  return options[below(options.size())];
}

std::string RandomMatches::words(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) text += part;
  return text;
}

std::string RandomMatches::resource() {
  return one_in(12) ? one_of({":r0", ":r1", ":A"}) : one_of({":n0", ":n1", ":n2", ":n3", "_:n4"});
}

std::string RandomMatches::literal() {
  if (!one_in(3)) return one_of({"1", "2", "3", "'a'", "'b'"});
  return one_of({"1.0",
                 "2.50",
                 "1e0",
                 "2.5e0",
                 "'1'^^xsd:int",
                 "'02'^^xsd:integer",
                 "'2.5'^^xsd:float",
                 "'a'@en",
                 "'b'@de--ltr",
                 "'a'^^:own",
                 "'a'^^xsd:int",
                 "true",
                 "'1'^^xsd:boolean",
                 "'2020-01-01'^^xsd:date",
                 "'2020-01-01T00:00:00Z'^^xsd:dateTime",
                 "'2020-01-01T01:00:00+01:00'^^xsd:dateTime",
                 "'[1, 2]'^^rdf:JSON",
                 "'2'^^rdf:JSON",
                 "'NaN'^^xsd:double",
                 "1152921504606846977",
                 ":n1"});
}

std::string RandomMatches::graph() {
  std::string text = "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n";
  const bool has_reifiers = !one_in(3);
  const bool has_parallel_edges = has_reifiers && one_in(2);
  for (std::size_t i = 0; i < 12; ++i) {
    const std::string triple = words({resource(), one_of({" :S ", " :S ", " :T "}), resource()});
    const std::string reifier = one_in(8) ? one_of({":r0", ":r1"}) : ":e" + std::to_string(i);
    if (!one_in(10)) text += triple + " .\n";
    if (!has_reifiers || one_in(3)) continue;
    text += words({reifier, " rdf:reifies <<( ", triple, " )>> ; :x ", literal(), " .\n"});
    if (has_parallel_edges && one_in(3))
      text += words({"[] rdf:reifies <<( ", triple, " )>> ; :y ", literal(), " .\n"});
  }
  for (int i = 0; i < 7; ++i) text += words({resource(), " a ", one_of({":A", ":B"}), " .\n"});
  for (int i = 0; i < 10; ++i)
    text += words({resource(), one_of({" :x ", " :y "}), literal(), " .\n"});
  return text + "GRAPH :other { :n0 :S :n9 ; :x 1 ; a :A . :n1 rdf:reifies <<( :n0 :S :n2 )>> }\n";
}

std::string RandomMatches::constant() {
  if (!one_in(3)) return one_of({"1", "2", "3", "'a'", "'b'"});
  return one_of({"1.0", "2.5", "true", "null", "[1, 2]", "['a', 'a']", "date('2020-01-01')",
                 "datetime('2020-01-01T02:00:00+02:00')", "1152921504606846977", "0.0 / 0.0"});
}

std::string RandomMatches::value() {
  if (has_item_ && one_in(3)) return "item";
  return !nodes_.empty() && one_in(5) ? property() : constant();
}

std::string RandomMatches::element() {
  return one_of(edges_.empty() || !one_in(3) ? nodes_ : edges_);
}

std::string RandomMatches::property() { return words({element(), one_of({".x", ".y"})}); }

std::string RandomMatches::node_pattern() {
  const std::string map = one_in(8) ? words({one_of({" {x: ", " {y: "}), value(), "}"}) : "";
  const std::string labels = one_in(4) ? one_of({":A", ":B", ":A:B", ":A|B", ":!A"}) : "";
  const std::string name = !nodes_.empty() && one_in(3)
                               ? one_of(nodes_)
                               : nodes_.emplace_back("n" + std::to_string(names_++));
  return words({"(", name, labels, map, ")"});
}

std::string RandomMatches::edge_pattern() {
  const bool is_path = one_in(10);
  const std::string map = one_in(10) ? " {x: " + constant() + "}" : "";
  const std::string name =
      is_path || one_in(2) ? "" : edges_.emplace_back("e" + std::to_string(names_++));
  const std::string inside = words({"[", name, one_of({":S", ":S", ":T", ":S|T", ""}),
                                    is_path ? one_of({"*0..1", "*1..2"}) : "", map, "]"});
  const std::size_t direction = below(5);
  return words({direction == 0 ? "<-" : "-", inside, direction > 1 ? "->" : "-"});
}

std::string RandomMatches::pattern() {
  std::string text = node_pattern();
  for (std::size_t edges = below(7) / 2; edges > 0; --edges)
    text += words({edge_pattern(), node_pattern()});
  return text;
}

std::string RandomMatches::condition(int depth) {
  const std::string relation = one_of({" = ", " = ", " < ", " <= ", " > ", " >= ", " <> "});
  switch (below(depth > 0 ? 13 : 9)) {
    case 0:
      return words({property(), " IN [", value(), ", ", value(), "]"});
    case 1:
      return words({property(), one_of({" IS NOT NULL", " IS NULL", " STARTS WITH 'a'"})});
    case 2:
      return words({value(), relation, property()});
    case 3: {
      const std::string function = one_of({"", "id", "elementId"});
      const std::vector<std::string>& kind = edges_.empty() || one_in(2) ? nodes_ : edges_;
      return words({function, "(", one_of(kind), ") = ", function, "(", one_of(kind), ")"});
    }
    case 4:
      return words({"elementId(", element(), ") IN ['http://example.org/",
                    one_of({"n0", "n1", "e1", "r0", "A"}), "', 'http://example.org/n1', 1]"});
    case 5: {
      const std::string compared = property();
      return words({constant(), " <= ", compared, " AND ", compared, " < ", value()});
    }
    case 6:
      return words({one_of(nodes_), one_of({":A", ":B"})});
    case 7:
    case 8:
      return words({property(), relation, value()});
    case 9:
    case 10:
      return words(
          {"(", condition(depth - 1), one_of({" OR ", " AND "}), condition(depth - 1), ")"});
    default: {
      RandomMatches inner = *this;
      inner.random_.seed(random_());
      std::string text = words({one_of({"", "NOT "}), "EXISTS { ", inner.match(), " }"});
      names_ = inner.names_;
      return text;
    }
  }
}

std::string RandomMatches::match() {
  std::string text = "MATCH " + pattern();
  if (one_in(5)) text += ", " + pattern();
  if (one_in(2)) text += " WHERE " + condition(names_ < 6 ? 1 : 0);
  return text;
}

std::string RandomMatches::result() {
  switch (below(6)) {
    case 0:
    case 1:
      return "RETURN count(*)";
    case 2:
      return words({"RETURN ", one_of(nodes_), ", count(", element(), ")"});
    case 3:
      return words({"RETURN ", property(), " AS p, ", property(), " AS q"});
    case 4:
      return "RETURN " + one_of(nodes_);
    default:
      return "RETURN *";
  }
}

std::string RandomMatches::query() {
  nodes_.clear();
  edges_.clear();
  names_ = 0;
  has_item_ = one_in(4);
  std::string text =
      has_item_ ? words({"UNWIND [", constant(), ", ", constant(), "] AS item "}) : "";
  text += match();
  if (names_ < 4 && one_in(2))
    text += words({one_of({" ", " OPTIONAL ", " WITH DISTINCT * "}), match()});
  return words({text, " ", result()});
}

}  // namespace pathfinder::gql
