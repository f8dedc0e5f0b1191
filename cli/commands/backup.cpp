#include "rdf_store/backup.hpp"

#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "cli/tables.hpp"

namespace pathfinder::cli {
namespace {

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  const std::string destination = arguments.text("DESTINATION").value();
  const rdf_store::BackupReport report =
      rdf_store::backup(arguments.text("--db").value(), destination, cancellation,
                        {.verify = arguments.has("--verify"), .rewind = arguments.has("--rewind")});
  std::string line =
      fmt::format("copied {} to {}", support::format_byte_size(report.copied_bytes), destination);
  if (report.kept_bytes > 0) {
    line += fmt::format(", and kept {} that it had", support::format_byte_size(report.kept_bytes));
  }
  if (report.mended_files > 0) line += "; replaced " + counted(report.mended_files, "damaged file");
  tell(line);
}

}  // namespace

Command backup_command() {
  return {
      .name = "backup",
      .summary = "Copy a store as it is at one moment, even while a server writes to it",
      .example =
          "pathfinder backup --db people /backups/people-monday\n"
          "pathfinder backup --db people replica\n"
          "pathfinder serve --db replica &\n"
          "pathfinder backup --db people replica   # copies what changed; the server follows",
      .flags =
          db_flag() +
          Flags{
              {"DESTINATION", "",
               "A new or empty folder, which becomes a store of its own; or an earlier backup of "
               "this store, which gets only the files that it lacks",
               Flag::Count::kOnce},
              {"--verify", "", "Read all that an earlier backup keeps, and replace damaged files"},
              {"--rewind", "",
               "Replace an earlier backup even if it has commits that the store lacks, as after a "
               "restore"},
          },
      .run = run,
  };
}

}  // namespace pathfinder::cli
