#include "cli/standard_streams.hpp"

#include <unistd.h>

#include <cstdio>
#include <string>

#include "support/terminal.hpp"

namespace pathfinder::cli {

void tell(std::string_view message) {
  const std::string line = support::terminal_safe(message, support::LineFeeds::kKeep) + '\n';
  std::fputs(line.c_str(), stderr);
}

bool output_is_terminal() noexcept { return isatty(STDOUT_FILENO) != 0; }

}  // namespace pathfinder::cli
