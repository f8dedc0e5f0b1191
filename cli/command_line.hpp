#pragma once

#include <optional>
#include <span>
#include <string>

#include "cli/command.hpp"

namespace pathfinder::cli {

struct Invocation {
  const Command* command;
  Arguments arguments;
};

/// Empty if the user asked for the help or the version, which is then printed. Throws UsageError.
std::optional<Invocation> parse_command_line(int argc, const char* const* argv,
                                             std::span<const Command> commands,
                                             const std::string& version);

}  // namespace pathfinder::cli
