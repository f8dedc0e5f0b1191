#include "rdf_store/check.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands/commands.hpp"
#include "cli/stores.hpp"
#include "support/output.hpp"
#include "support/terminal.hpp"

namespace pathfinder::cli {
namespace {

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  const auto store = open_store(arguments, rdf_store::Store::Access::kRead, cancellation);
  const auto snapshot = store.snapshot();
  rdf_store::check(*snapshot, cancellation);
  support::descriptor_sink(STDOUT_FILENO)(
      fmt::format("ok: no damage found (statements: {}, dictionary terms: {})\n",
                  support::group_digits(snapshot->counts().quads),
                  support::group_digits(snapshot->id_bound() - 1)));
}

}  // namespace

Command check_command() {
  return {
      .name = "check",
      .summary = "Verify a store's checksums, and that its permutations and dictionary agree",
      .example = "pathfinder check --db people",
      .flags = db_flag(),
      .run = run,
  };
}

}  // namespace pathfinder::cli
