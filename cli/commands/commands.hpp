#pragma once

#include <vector>

#include "cli/command.hpp"

namespace pathfinder::cli {

// Each is defined in the file of its name.
Command load_command();
Command serve_command();
Command query_command();
Command update_command();
Command dump_command();
Command prefixes_command();
Command backup_command();
Command info_command();
Command check_command();

/// In the order of `--help`.
inline std::vector<Command> all_commands() {
  std::vector<Command> commands;
  commands.push_back(load_command());
  commands.push_back(serve_command());
  commands.push_back(query_command());
  commands.push_back(update_command());
  commands.push_back(dump_command());
  commands.push_back(prefixes_command());
  commands.push_back(backup_command());
  commands.push_back(info_command());
  commands.push_back(check_command());
  return commands;
}

}  // namespace pathfinder::cli
