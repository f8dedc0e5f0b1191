#include <fmt/core.h>

#include <exception>
#include <new>

#include "cli/command_line.hpp"
#include "cli/commands/commands.hpp"
#include "cli/interruption.hpp"
#include "cli/standard_streams.hpp"
#include "rdf_store/store.hpp"
#include "support/error.hpp"

namespace pathfinder::cli {
namespace {

enum ExitStatus { kDone = 0, kBadInput = 1, kBadUsage = 2, kPastLimit = 3 };

ExitStatus fail(ExitStatus status, std::string_view message) {
  tell(fmt::format("error: {}", message));
  return status;
}

void run(int argc, const char* const* argv) {
  hold_closed_streams();
  const Interruption interruption;
  const std::vector<Command> commands = all_commands();
  const std::string version =
      fmt::format("pathfinder {} (store format {})", PATHFINDER_VERSION, rdf_store::kFormatVersion);
  if (const auto invocation = parse_command_line(argc, argv, commands, version)) {
    invocation->command->run(invocation->arguments, interruption.cancellation());
  }
}

ExitStatus run_and_report(int argc, const char* const* argv) {
  try {
    run(argc, argv);
    return kDone;
  } catch (const support::Cancelled&) {
    Interruption::die_by_received_signal();
    return kDone;  // the reader of our output has all that it wants, as `head` does
  } catch (const support::UsageError& error) {
    return fail(kBadUsage, error.what());
  } catch (const support::LimitError& error) {
    return fail(kPastLimit, error.what());
  } catch (const support::Error& error) {
    return fail(kBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kPastLimit, "the machine has no more memory to give; try a smaller --memory");
  } catch (const std::exception& error) {
    return fail(kBadInput, fmt::format("unexpected failure: {}", error.what()));
  }
}

}  // namespace
}  // namespace pathfinder::cli

int main(int argc, char** argv) { return pathfinder::cli::run_and_report(argc, argv); }
