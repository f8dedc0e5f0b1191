#include "cli/standard_streams.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <string>

#include "support/terminal.hpp"

namespace pathfinder::cli {

void hold_closed_streams() noexcept {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // `open` takes the lowest free number, which is this one.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void tell(std::string_view message) {
  const std::string line = support::terminal_safe(message, support::LineFeeds::kKeep) + '\n';
  std::fputs(line.c_str(), stderr);
}

void tell_warning(const support::Diagnostic& warning) { tell("warning: " + warning.text()); }

bool output_is_terminal() noexcept { return isatty(STDOUT_FILENO) != 0; }

}  // namespace pathfinder::cli
