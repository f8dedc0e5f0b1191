#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands/commands.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "rdf_store/prefix_map.hpp"
#include "rdf_store/transaction.hpp"
#include "support/error.hpp"
#include "support/output.hpp"
#include "support/terminal.hpp"

namespace pathfinder::cli {
namespace {

using rdf_store::PrefixTable;
using Access = rdf_store::Store::Access;

std::string without_colon(std::string name) {
  if (name.ends_with(':')) name.pop_back();
  return name;
}

PrefixTable prefixes_to_set(const Arguments& arguments) {
  PrefixTable prefixes;
  for (const std::string& given : arguments.all("--set")) {
    const std::size_t equals = given.find('=');
    if (equals == std::string::npos) {
      throw support::UsageError(
          fmt::format("--set takes NAME=IRI, such as ex=http://example.org/, not \"{}\"", given));
    }
    const std::string name = without_colon(given.substr(0, equals));
    std::string iri = given.substr(equals + 1);
    if (iri.starts_with('<') && iri.ends_with('>')) iri = iri.substr(1, iri.size() - 2);
    if (const auto fault = rdf_store::why_not_storable(name, iri)) {
      throw support::UsageError(fmt::format("--set cannot store the prefix {}: <{}>\n  {}",
                                            support::excerpt(name), support::excerpt(iri), *fault));
    }
    prefixes[name] = iri;
  }
  return prefixes;
}

void list(const Arguments& arguments, const support::Cancellation& cancellation) {
  const auto snapshot = open_store(arguments, Access::kRead, cancellation).snapshot();
  support::Output output(support::descriptor_sink(STDOUT_FILENO));
  for (const auto& [name, iri] : snapshot->prefixes().table()) {
    // Its escapes are those of SPARQL and Turtle too.
    output.write(support::terminal_safe(fmt::format("PREFIX {}: <{}>", name, iri)));
    output.put('\n');
  }
  output.flush();
}

void change(const Arguments& arguments, const support::Cancellation& cancellation) {
  if (arguments.has("--data") || !arguments.has("--db")) {
    throw support::UsageError("--set, --remove and --clear change a store; give --db DIR alone");
  }
  const PrefixTable to_set = prefixes_to_set(arguments);
  const bool may_create = arguments.has("--set") && !arguments.has("--remove");
  auto store = open_store(arguments, may_create ? Access::kCreate : Access::kWrite, cancellation);
  support::MemoryBudget budget(support::MemoryBudget::kUnlimited);
  rdf_store::Transaction transaction(store, budget, cancellation);

  PrefixTable prefixes = arguments.has("--clear") ? PrefixTable() : transaction.prefixes()->table();
  for (const std::string& given : arguments.all("--remove")) {
    const std::string name = without_colon(given);
    if (transaction.prefixes()->iri_of(name) == nullptr) {
      throw support::InputError(
          fmt::format("the store has no prefix {}:, so nothing was changed\n"
                      "  without --remove, this command lists those that it has",
                      name));
    }
    prefixes.erase(name);
  }
  for (const auto& [name, iri] : to_set) prefixes[name] = iri;
  if (prefixes.size() > rdf_store::kMaxPrefixes) {
    throw support::InputError(
        fmt::format("a store takes at most {} prefixes, so nothing was changed\n"
                    "  make room with --remove NAME or --clear",
                    support::group_digits(rdf_store::kMaxPrefixes)));
  }
  transaction.set_prefixes(prefixes);
  transaction.commit();
  tell(fmt::format("changed; prefixes in the store: {}", support::group_digits(prefixes.size())));
}

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  const bool changes =
      arguments.has("--set") || arguments.has("--remove") || arguments.has("--clear");
  changes ? change(arguments, cancellation) : list(arguments, cancellation);
}

}  // namespace

Command prefixes_command() {
  return {
      .name = "prefixes",
      .summary = "List or change the prefixes that a store's queries need not declare",
      .example =
          "pathfinder prefixes --db people\n"
          "pathfinder prefixes --db people --set ex=http://example.org/ --remove foaf",
      .flags = db_or_data_flags() +
               Flags{
                   {"--set", "NAME=IRI", "Add or replace a prefix; ':' is the empty name; repeats",
                    Flag::Count::kAny},
                   {"--remove", "NAME", "Forget a prefix; repeats", Flag::Count::kAny},
                   {"--clear", "", "Forget all but those that --set gives"},
               },
      .run = run,
  };
}

}  // namespace pathfinder::cli
