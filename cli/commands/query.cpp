#include <unistd.h>

#include <optional>
#include <utility>

#include "cli/commands/commands.hpp"
#include "cli/interruption.hpp"
#include "cli/options.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "query/execution.hpp"
#include "results/write_answer.hpp"
#include "sparql/syntax/parser.hpp"
#include "sparql/syntax/unknown_prefix.hpp"
#include "support/error.hpp"

namespace pathfinder::cli {
namespace {

namespace results = results;
using results::Format;

Format chosen_format(const Arguments& arguments, query::Answer::Kind kind) {
  if (const auto name = arguments.text("--format")) return results::format_for(*name, kind);
  const bool table = output_is_terminal() && fits(Format::kTable, kind);
  return table ? Format::kTable : results::formats_for(kind).front();
}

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
  const Request request = read_request(arguments, "QUERY", cancellation);
  support::Warnings warnings(tell_warning);
  const auto parse = [&](const rdf_store::PrefixMap* stored) {
    return sparql::syntax::parse_query(request.text, request.base, &budget,
                                       Interruption(timeout).cancellation(), &warnings, stored);
  };
  std::optional<rdf_store::Store> store;
  const auto open = [&] {
    if (!store) store = open_store(arguments, rdf_store::Store::Access::kRead, cancellation);
    return store->snapshot();
  };
  query::algebra::Query query;
  try {
    query = parse(nullptr);
  } catch (const sparql::syntax::UnknownPrefix&) {  // only the store can tell
    const std::string name = arguments.text("--format").value_or("json");
    if (!results::format_named(name)) chosen_format(arguments, query::Answer::Kind::kSolutions);
    query = parse(&open()->prefixes());
  }
  const Format format = chosen_format(arguments, query::answer_kind(query));

  auto snapshot = open();
  const Interruption interruption(timeout);
  query::Execution execution(std::move(snapshot), std::move(query), options,
                             interruption.cancellation(), budget, &warnings);
  support::Output output(support::descriptor_sink(STDOUT_FILENO));
  if (options.timed) {
    explain(execution, output);
  } else {
    write_answer(execution, format, output, budget, results::threads_for(options.cores.get()));
  }
  output.flush();
}

}  // namespace

Command query_command() {
  const Flags own = {
      {"--format", "F",
       "table (the default on a terminal), json (otherwise), json-paths, xml, csv, csv-safe, tsv "
       "or dot; for CONSTRUCT and DESCRIBE, ttl (the default), nt, nq, trig or rdfxml"},
      {"--explain", "", "Run the query, and print its plan with rows and times, not its answer"},
      {"--disable-pass", "NAME", "Plan without this pass of the optimiser; repeats",
       Flag::Count::kAny},
  };
  return {
      .name = "query",
      .summary = "Answer a SPARQL query",
      .example =
          "pathfinder query --data people.ttl 'PREFIX : <http://example.org/>\n"
          "  SELECT ?p { :Joe ALL SHORTEST (:follows*/:works AS ?p) ?x }'\n"
          "pathfinder query --db people --file friends.rq --format csv > friends.csv",
      .flags = db_or_data_flags() + request_flags("QUERY") + own + threads_flag() +
               evaluation_flags() + data_reading_flags(),
      .run = run,
  };
}

}  // namespace pathfinder::cli
