// Path queries through the parser, the planner and the store, warm, beside a bare breadth-first
// loop in the same run. Every benchmark takes the same starts in turn.

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <iostream>
#include <stdexcept>
#include <string>

#include "query/execution.hpp"
#include "rdf_store/store.hpp"
#include "sparql/syntax/parser.hpp"
#include "wdbench/bfs/plain_graph.hpp"

namespace pathfinder::wdbench {
namespace {

constexpr std::size_t kStarts = 16;

struct Question {
  const char* name;
  const char* query;  ///< with {0} and {1} for two people
};

constexpr Question kQuestions[] = {
    {"count_any_shortest", "SELECT (COUNT(*) AS ?n) {{ {0} ANY SHORTEST (:follows*) ?x }}"},
    {"list_any_shortest", "SELECT ?p {{ {0} ANY SHORTEST (:follows* AS ?p) ?x }}"},
    {"count_with_node_filter",
     "SELECT (COUNT(*) AS ?n) {{ {0} ANY SHORTEST (:follows* EACH (?a, ?e, ?b) "
     "{{ ?b :weight ?w FILTER(?w <= 90) }}) ?x }}"},
    {"count_with_not_exists",
     "SELECT (COUNT(*) AS ?n) {{ {0} ANY SHORTEST (:follows* EACH (?a, ?e, ?b) "
     "{{ FILTER NOT EXISTS {{ ?b :weight 7 }} }}) ?x }}"},
    {"count_avoiding_one_node",
     "SELECT (COUNT(*) AS ?n) {{ {0} ANY SHORTEST (:follows* EACH (?a, ?e, ?b) "
     "{{ FILTER(?b != {1}) }}) ?x }}"},
    {"count_all_shortest", "SELECT (COUNT(*) AS ?n) {{ {0} ALL SHORTEST (:follows*) ?x }}"},
    {"first_100000_any_shortest",
     "SELECT ?p {{ {0} ANY SHORTEST (:follows+ AS ?p) ?x }} LIMIT 100000"},
    {"first_100000_all_shortest",
     "SELECT ?p {{ {0} ALL SHORTEST (:follows+ AS ?p) ?x }} LIMIT 100000"},
    {"first_100000_trails", "SELECT ?p {{ {0} TRAIL (:follows+ AS ?p) ?x }} LIMIT 100000"},
    {"all_shortest_between_two", "SELECT ?p {{ {0} ALL SHORTEST (:follows+ AS ?p) {1} }}"},
    {"cheapest_to_all",
     "SELECT (SUM(?c) AS ?n) {{ {0} ANY CHEAPEST (:follows* EACH (?a, ?e, ?b) "
     "{{ ?b :weight ?w }} COST (?w AS ?c)) ?x }}"},
    {"cheapest_between_two",
     "SELECT * {{ {0} ANY CHEAPEST (:follows* AS ?p EACH (?a, ?e, ?b) "
     "{{ ?b :weight ?w }} COST (?w AS ?c)) {1} }}"},
};

std::uint32_t person(const PlainGraph& graph, std::size_t turn) {
  return static_cast<std::uint32_t>((turn % kStarts * 2 + 1) * graph.nodes() / (2 * kStarts));
}

std::size_t rows_of(const rdf_store::Store& store, const std::string& query) {
  const support::Cancellation cancellation;
  support::MemoryBudget budget;
  query::Execution execution(store.snapshot(), sparql::syntax::parse_query(query), {}, cancellation,
                             budget);
  std::size_t rows = 0;
  while (const std::size_t more = execution.next().size()) rows += more;
  return rows;
}

/// `work(turn)` returns a number of rows.
template <typename Work>
void add(const char* name, Work work) {
  const auto measure = [work](benchmark::State& state) {
    for (std::size_t turn = 0; turn < kStarts; ++turn) work(turn);  // to warm the caches
    std::size_t turn = 0;
    double rows = 0;
    for ([[maybe_unused]] const auto iteration : state) rows += static_cast<double>(work(turn++));
    state.counters["rows"] = {rows, benchmark::Counter::kAvgIterations};
  };
  benchmark::RegisterBenchmark(name, measure)->Iterations(kStarts)->Unit(benchmark::kMillisecond);
}

void run(const char* file, const char* folder) {
  const auto store = rdf_store::Store::open(folder, rdf_store::Store::Access::kRead);
  PlainGraph graph(file);
  add("bare_loop", [&](std::size_t turn) { return graph.search(person(graph, turn)); });
  for (const Question& question : kQuestions) {
    add(question.name, [&](std::size_t turn) {
      const auto name = [&](std::size_t of) { return fmt::format(":n{}", person(graph, of)); };
      return rows_of(store,
                     "PREFIX : <http://example.org/> " +
                         fmt::format(fmt::runtime(question.query), name(turn), name(turn + 1)));
    });
  }
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace pathfinder::wdbench

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc != 3) {
    throw std::runtime_error(
        "usage: wdbench_search [--benchmark_filter=REGEX] SOCIAL.nt STORE\n"
        "  where SOCIAL.nt is from `wdbench/generate.py social N --weights`, and STORE holds it");
  }
  pathfinder::wdbench::run(argv[1], argv[2]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
