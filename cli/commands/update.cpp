#include "sparql/update/update.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <optional>
#include <utility>

#include "cli/commands/commands.hpp"
#include "cli/interruption.hpp"
#include "cli/options.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "sparql/syntax/parser.hpp"
#include "sparql/syntax/unknown_prefix.hpp"
#include "support/terminal.hpp"

namespace pathfinder::cli {
namespace {

bool is_missing_or_empty(const std::string& folder) {
  std::error_code unknown;
  return !std::filesystem::exists(folder, unknown) || std::filesystem::is_empty(folder, unknown);
}

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  query::Options options = evaluation_options(arguments);
  options.allow_files = true;
  const auto timeout = arguments.seconds("--timeout");
  WorkMemory memory(arguments);
  support::MemoryBudget& budget = memory.budget();

  // Parsed first, so that a request with an error creates no store.
  const Request request = read_request(arguments, "UPDATE", cancellation);
  support::Warnings warnings(tell_warning);
  const auto parse = [&](const rdf_store::PrefixMap* stored) {
    return sparql::syntax::parse_update(request.text, request.base, &budget,
                                        Interruption(timeout).cancellation(), &warnings, stored);
  };
  std::optional<rdf_store::Store> store;
  query::algebra::Update update;
  try {
    update = parse(nullptr);
    store = open_store(arguments, rdf_store::Store::Access::kCreate, cancellation);
  } catch (const sparql::syntax::UnknownPrefix&) {  // only a store that is there can tell
    if (is_missing_or_empty(*arguments.text("--db"))) throw;
    store = open_store(arguments, rdf_store::Store::Access::kWrite, cancellation);
    update = parse(&store->snapshot()->prefixes());
  }

  const Interruption interruption(timeout);
  const auto outcome = sparql::update::run_update(*store, std::move(update), options,
                                                  interruption.cancellation(), budget, &warnings);
  tell(fmt::format("updated; statements in the store: {} before, {} now",
                   support::group_digits(outcome.quads_before),
                   support::group_digits(outcome.quads_after)));
}

}  // namespace

Command update_command() {
  return {
      .name = "update",
      .summary = "Change a store with SPARQL Update, as one transaction",
      .example =
          "pathfinder update --db people 'PREFIX : <http://example.org/> "
          "INSERT DATA { :Joe :follows :Anne }'\n"
          "pathfinder update --db people --file changes.ru",
      .flags = db_flag() + request_flags("UPDATE") + evaluation_flags(),
      .run = run,
  };
}

}  // namespace pathfinder::cli
