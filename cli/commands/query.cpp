#include <unistd.h>

#include <optional>

#include "cli/commands/commands.hpp"
#include "cli/interruption.hpp"
#include "cli/options.hpp"
#include "cli/request.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "query/execution.hpp"
#include "results/write_answer.hpp"
#include "sparql/syntax/unknown_prefix.hpp"
#include "support/error.hpp"

namespace pathfinder::cli {
namespace {

void explain(query::Execution& execution, support::Output& output) {
  try {
    while (!execution.next().empty()) {
    }
  } catch (const support::LimitError&) {  // the plan so far shows where the time or memory went
    output.write(execution.explain());
    output.flush();
    throw;
  }
  output.write(execution.explain());
}

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  // What the text alone shows to be wrong is found before --data is loaded, which may take long.
  const auto timeout = arguments.seconds("--timeout");
  query::Options options = evaluation_options(arguments);
  options.timed = arguments.has("--explain");
  options.cores = chosen_cores(arguments);
  options.disabled_passes = arguments.all("--disable-pass");
  WorkMemory memory(arguments);
  support::MemoryBudget& budget = memory.budget();
  const GivenRequest given(arguments, "QUERY", cancellation);
  support::Warnings warnings(tell_warning);
  const auto parse = [&](const rdf_store::PrefixMap* stored) {
    return languages::Request(given.source(), languages::Request::Expect::kQuery,
                              {Interruption(timeout).cancellation(), budget, warnings}, stored);
  };
  std::optional<rdf_store::Store> store;
  const auto open = [&] {
    if (!store) store = open_store(arguments, rdf_store::Store::Access::kRead, cancellation);
    return store->snapshot();
  };
  std::optional<languages::Request> request;
  try {
    request = parse(nullptr);
  } catch (const sparql::syntax::UnknownPrefix&) {  // only the store can tell
    const std::string name = arguments.text("--format").value_or("json");
    if (!results::format_named(name)) chosen_format(arguments, query::Answer::Kind::kSolutions);
    request = parse(&open()->prefixes());
  }
  request->refuse_writes("run it with pathfinder update --db DIR, which also prints its rows");
  const results::Format format = chosen_format(arguments, request->answer_kind());

  const auto snapshot = open();
  const Interruption interruption(timeout);
  const auto execution = request->read(snapshot, given.parameters(*snapshot, budget), options,
                                       {interruption.cancellation(), budget, warnings});
  support::Output output(support::descriptor_sink(STDOUT_FILENO));
  if (options.timed) {
    explain(*execution, output);
  } else {
    write_answer(*execution, format, output, budget, results::threads_for(options.cores.get()));
  }
  output.flush();
}

}  // namespace

Command query_command() {
  const Flags own = {
      {"--format", "F",
       "table (the default on a terminal), json (otherwise), json-paths, json-graph, xml, csv, "
       "csv-safe, tsv "
       "or dot; for CONSTRUCT and DESCRIBE, ttl (the default), nt, nq, trig or rdfxml"},
      {"--explain", "", "Run the query, and print its plan with rows and times, not its answer"},
      {"--disable-pass", "NAME", "Plan without this pass of the optimiser; repeats",
       Flag::Count::kAny},
  };
  return {
      .name = "query",
      .summary = "Answer a query in SPARQL, GQL or Cypher",
      .example =
          "pathfinder query --data people.ttl 'PREFIX : <http://example.org/>\n"
          "  SELECT ?p { :Joe ALL SHORTEST (:follows*/:works AS ?p) ?x }'\n"
          "pathfinder query --db people --param name=Joe \\\n"
          "  'MATCH (a {hasName: $name})-[:follows]->(b) RETURN b.hasName'\n"
          "pathfinder query --db people --file friends.rq --format csv > friends.csv",
      .flags = db_or_data_flags() + request_flags("QUERY") + own + threads_flag() +
               evaluation_flags() + data_reading_flags(),
      .run = run,
  };
}

}  // namespace pathfinder::cli
