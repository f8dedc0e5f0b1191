// Path patterns as SPARQL text, on the real store, against brute force.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "query/execution.hpp"
#include "rdf_store/transaction.hpp"
#include "sparql/syntax/parser.hpp"
#include "tests/pathmodes/oracle/oracle.hpp"

namespace pathfinder::query {
namespace {

using oracle::Case;
using oracle::Choose;
using oracle::Match;
using oracle::NodeId;
using pathmodes::Selector;

std::string iri(std::string_view name) { return fmt::format("<http://e/{}>", name); }
std::string label_text(std::uint64_t label) { return iri(fmt::format("p{}", label)); }
std::string typed(std::string_view value, std::string_view type) {
  return fmt::format("\"{}\"^^<http://www.w3.org/2001/XMLSchema#{}>", value, type);
}

/// The huge node is an inline integer, whose id is outside the dictionary's.
std::string node_text(NodeId node) {
  return node == oracle::kHugeNode ? typed(std::to_string(node), "integer")
                                   : iri(fmt::format("n{}", node));
}

std::uint64_t number_in(std::string_view text) {
  return std::stoull(std::string(text.substr(text.find_first_of("0123456789"))));
}

class Fixture {
 public:
  Fixture(const std::set<oracle::Edge>& edges, const rdf_store::StoreOptions& options)
      : store_(rdf_store::Store::temporary(options)) {
    std::vector<Statement> statements;
    statements.reserve(edges.size());
    for (const oracle::Edge& edge : edges) {
      statements.push_back({node_text(edge.from), label_text(edge.label), node_text(edge.to)});
    }
    insert(statements, "");
  }

  [[nodiscard]] bool has_arrays() const { return store_.adjacency_bytes() != 0; }

  std::string fault_in(const Case& c, const oracle::Expected& expected, const Choose& choose) {
    // A bound on the length is a filter on the selected paths, so it needs the path.
    const std::uint64_t form = c.max_length != oracle::kUnbounded ? 0 : choose(4);
    const bool counts = form == 3;
    const auto end = [](std::optional<NodeId> node, const char* variable) {
      return node ? node_text(*node) : variable;
    };
    std::string pattern =
        fmt::format("{} {} ({} {} {}) {}", end(c.first, "?s"), oracle::spell(c.mode),
                    spell(c.regex), form < 2 ? "AS ?p" : "", c.rule ? each_of(c, choose) : "",
                    end(c.last, c.equal_ends ? "?s" : "?o"));
    if (c.max_length != oracle::kUnbounded) {
      pattern += fmt::format(" FILTER(path:length(?p) <= {})", c.max_length);
    }
    const std::string query = fmt::format("PREFIX : {} SELECT ?s ?o {} {{ {} }} {}", iri(""),
                                          counts ? "(COUNT(*) AS ?n)" : "?p ?total", pattern,
                                          counts ? "GROUP BY ?s ?o" : "");
    const std::string fault = oracle::fault_in(c, expected, run(query, c));
    return fault.empty() ? fault : describe(c) + "\n" + query + "\n" + fault;
  }

 private:
  using Statement = std::array<std::string, 3>;

  void insert(const std::vector<Statement>& statements, const std::string& graph) {
    rdf_store::Transaction transaction(store_, budget_, cancellation_);
    const TermId name = graph.empty() ? rdf_store::kDefaultGraph : transaction.intern(graph);
    for (const Statement& terms : statements) {
      transaction.insert({transaction.intern(terms[0]), transaction.intern(terms[1]),
                          transaction.intern(terms[2]), name});
    }
    transaction.commit();
  }

  /// Stores the rule as a table in a named graph, and returns an EACH that looks steps up there.
  std::string each_of(const Case& c, const Choose& choose) {
    const std::string graph = iri(fmt::format("rule{}", ++rules_));
    std::vector<Statement> table;
    for (const oracle::Edge& edge : c.edges) {
      for (const oracle::Edge step : {edge, {edge.to, edge.label, edge.from}}) {
        const std::string row = iri(fmt::format("row{}", table.size()));
        table.insert(table.end(), {{row, iri("from"), node_text(step.from)},
                                   {row, iri("by"), label_text(step.label)},
                                   {row, iri("to"), node_text(step.to)}});
        const std::optional<double> cost = c.rule->cost(step.from, step.label, step.to);
        if (!cost) table.push_back({row, iri("banned"), iri("yes")});
        if (!cost) continue;
        for (const double value : {*cost, *cost + 1}) {
          const std::string text = fmt::format("{}", value);
          const bool whole = text.find('.') == std::string::npos;
          table.push_back({row, iri("cost"), typed(text, whole ? "integer" : "decimal")});
        }
      }
    }
    insert(table, graph);

    const auto look_up = [&](std::string_view rest) {
      return fmt::format(
          "GRAPH {} {{ [] {}{}{} {} }}", graph, c.rule->reads_from ? ":from ?a; " : "",
          c.rule->reads_label ? ":by ?e; " : "", c.rule->reads_to ? ":to ?b; " : "", rest);
    };
    const std::array<std::string, 4> bodies{
        "{ " + look_up(":cost ?c") + " } COST (?c AS ?total)", "{ " + look_up(":cost []") + " }",
        "{ FILTER EXISTS { " + look_up(":cost []") + " } }",
        "{ FILTER NOT EXISTS { " + look_up(":banned :yes") + " } }"};
    return "EACH (?a, ?e, ?b) " + bodies[c.mode.selector == Selector::kCheapest ? 0 : choose(4)];
  }

  std::vector<Match> run(const std::string& query, const Case& c) {
    // Every other search by cost gets a table of costs.
    const bool is_tabled = c.mode.selector == Selector::kCheapest && rules_ % 2 == 0;
    Execution execution(store_.snapshot(), sparql::syntax::parse_query(query),
                        {.as_if_large = is_tabled}, cancellation_, budget_);
    std::vector<Match> matches;
    for (Batch batch; !(batch = execution.next()).empty();) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        matches.push_back(match_of(batch[i], execution, c));
      }
    }
    return matches;
  }

  static Match match_of(Row row, Execution& execution, const Case& c) {
    QueryTerms& terms = execution.terms();
    const auto number = [&](TermId id) { return number_in(terms.text(id)); };
    Match match{c.first.value_or(0), c.last.value_or(0)};
    for (const query::Column& column : execution.columns()) {
      const TermId id = row[column.variable];
      if (id == kNoTerm) continue;
      if (column.name == "s") match.first = number(id);
      if (column.name == "o" || (column.name == "s" && c.equal_ends)) match.last = number(id);
      if (column.name == "n") match.count = number(id);
      if (column.name == "total") match.cost = std::stod(terms.term(id).value);
      if (column.name != "p") continue;
      const PathView path = terms.path(id);
      EXPECT_EQ(number(path.start()), match.first);
      match.moves.emplace();
      for (std::size_t i = 0; i < path.length(); ++i) {
        const PathStep step = path.step(i);
        match.moves->push_back({number(step.predicate), step.backwards, number(step.to)});
      }
    }
    return match;
  }

  support::MemoryBudget budget_{256 * support::kMebibyte};
  support::Cancellation cancellation_{std::chrono::seconds(120)};
  rdf_store::Store store_;
  int rules_ = 0;
};

/// Returns for how many queries the store had no arrays before, and some after.
int compare(std::uint64_t seed, int graphs, int queries,
            const std::function<rdf_store::StoreOptions(const Choose&)>& options) {
  int switched = 0;
  const auto property = [&](const Choose& choose) -> std::string {
    const std::set<oracle::Edge> edges = oracle::choose_edges(choose);
    Fixture fixture(edges, options(choose));
    for (int left = queries; left > 0; --left) {
      const Case c = oracle::choose_case(edges, choose);
      const std::optional<oracle::Expected> expected = oracle::brute_force(c);
      if (!expected) continue;
      const bool had_arrays = fixture.has_arrays();
      std::string fault = fixture.fault_in(c, *expected, choose);
      if (!fault.empty()) return fault;
      switched += !had_arrays && fixture.has_arrays();
    }
    return {};
  };
  EXPECT_EQ(oracle::find_counterexample(seed, graphs, property), "");
  return switched;
}

TEST(PathPatterns, AgreeWithBruteForceOnSeeks) {
  const auto options = [](const Choose&) { return rdf_store::StoreOptions{.adjacency_cache = 0}; };
  EXPECT_EQ(compare(1, 40, 25, options), 0);
}

TEST(PathPatterns, AgreeWithBruteForceOnArrays) {
  const auto options = [](const Choose&) {
    return rdf_store::StoreOptions{.seeks_before_arrays = 0};
  };
  EXPECT_EQ(compare(2, 40, 25, options), 40);
}

TEST(PathPatterns, AgreeWithBruteForceWhenASearchMovesToArraysHalfWay) {
  const auto options = [](const Choose& choose) {
    return rdf_store::StoreOptions{.seeks_before_arrays = 1 + choose(5)};
  };
  EXPECT_GT(compare(3, 150, 3, options), 75);
}

}  // namespace
}  // namespace pathfinder::query
