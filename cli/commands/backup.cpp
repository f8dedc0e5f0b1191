#include "rdf_store/backup.hpp"

#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"

namespace pathfinder::cli {
namespace {

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  const std::string destination = arguments.text("DESTINATION").value();
  const std::uint64_t bytes =
      rdf_store::backup(arguments.text("--db").value(), destination, cancellation);
  tell(fmt::format("copied {} to {}", support::format_byte_size(bytes), destination));
}

}  // namespace

Command backup_command() {
  return {
      .name = "backup",
      .summary = "Copy a store as it is at one moment, even while a server writes to it",
      .example =
          "pathfinder backup --db people /backups/people-monday\n"
          "pathfinder serve --db /backups/people-monday",
      .flags = db_flag() +
               Flags{{"DESTINATION", "", "A new or empty folder, which becomes a store of its own",
                      Flag::Count::kOnce}},
      .run = run,
  };
}

}  // namespace pathfinder::cli
