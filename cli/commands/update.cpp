#include <unistd.h>

#include <filesystem>
#include <optional>

#include "cli/commands/commands.hpp"
#include "cli/interruption.hpp"
#include "cli/options.hpp"
#include "cli/request.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "results/write_answer.hpp"
#include "sparql/syntax/unknown_prefix.hpp"

namespace pathfinder::cli {
namespace {

bool is_missing_or_empty(const std::string& folder) {
  std::error_code unknown;
  return !std::filesystem::exists(folder, unknown) || std::filesystem::is_empty(folder, unknown);
}

void print_rows(query::Answer& answer, results::Format format, support::MemoryBudget& budget) {
  support::Output output(support::descriptor_sink(STDOUT_FILENO));
  write_answer(answer, format, output, budget, results::Threads::kOne);
  output.flush();
}

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  query::Options options = evaluation_options(arguments);
  options.allow_files = true;
  const auto timeout = arguments.seconds("--timeout");
  WorkMemory memory(arguments);
  support::MemoryBudget& budget = memory.budget();

  // Parsed first, so that a request with an error creates no store.
  const GivenRequest given(arguments, "UPDATE", cancellation);
  const results::Format format = chosen_format(arguments, query::Answer::Kind::kSolutions);
  support::Warnings warnings(tell_warning);
  const auto parse = [&](const rdf_store::PrefixMap* stored) {
    return languages::Request(given.source(), languages::Request::Expect::kUpdate,
                              {Interruption(timeout).cancellation(), budget, warnings}, stored);
  };
  std::optional<rdf_store::Store> store;
  std::optional<languages::Request> request;
  try {
    request = parse(nullptr);
    store = open_store(arguments, rdf_store::Store::Access::kCreate, cancellation);
  } catch (const sparql::syntax::UnknownPrefix&) {  // only a store that is there can tell
    if (is_missing_or_empty(*arguments.text("--db"))) throw;
    store = open_store(arguments, rdf_store::Store::Access::kWrite, cancellation);
    request = parse(&store->snapshot()->prefixes());
  }

  const Interruption interruption(timeout);
  const languages::Outcome outcome =
      request->write(*store, given.parameters(*store->snapshot(), budget), options,
                     {interruption.cancellation(), budget, warnings});
  try {
    if (outcome.answer) print_rows(*outcome.answer, format, budget);
  } catch (...) {  // the changes stay, whatever becomes of the rows
    tell(outcome.summary());
    throw;
  }
  tell(outcome.summary());
}

}  // namespace

Command update_command() {
  const Flags own = {
      {"--format", "F", "For the rows that GQL returns; as for query"},
  };
  return {
      .name = "update",
      .summary = "Change a store with SPARQL, GQL or Cypher, as one transaction",
      .example =
          "pathfinder update --db people 'PREFIX : <http://example.org/> "
          "INSERT DATA { :Joe :follows :Anne }'\n"
          "pathfinder update --db people --param name=Anne 'CREATE (:Person {name: $name})'\n"
          "pathfinder update --db people --file changes.ru",
      .flags = db_flag() + request_flags("UPDATE") + own + evaluation_flags(),
      .run = run,
  };
}

}  // namespace pathfinder::cli
