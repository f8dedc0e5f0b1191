// The only file that includes CLI11, which is slow to compile.

#include "cli/command_line.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <utility>

#include "support/error.hpp"

namespace pathfinder::cli {
namespace {

constexpr const char* kFooter =
    "Example:\n"
    "  pathfinder load --db people people.ttl\n"
    "  pathfinder query --db people 'SELECT * { ?s ?p ?o } LIMIT 10'\n\n"
    "Run 'pathfinder SUBCOMMAND --help' for its options and an example.\n"
    "Exit status: 0 done, 1 bad query or data, 2 bad usage, 3 a time or memory limit.";

/// Shows a flag as `--db DIR`, without CLI11's remarks on types and counts.
class PlainFormatter : public CLI::Formatter {
 public:
  std::string make_option_opts(const CLI::Option* option) const override {
    const bool takes_value = option->nonpositional() && option->get_items_expected_max() > 0;
    return takes_value ? " " + option->get_type_name() : "";
  }
};

void add_flag(const Flag& flag, CLI::App& app) {
  const bool positional = !flag.name.starts_with("--");
  if (!positional && flag.value.empty()) {
    app.add_flag(flag.name)->description(flag.help)->disable_flag_override();
    return;
  }
  CLI::Option* const option = app.add_option(flag.name)->description(flag.help);
  option->type_name(flag.value);
  option->required(flag.count == Flag::Count::kOnce || flag.count == Flag::Count::kAtLeastOnce);
  if (flag.count == Flag::Count::kAny || flag.count == Flag::Count::kAtLeastOnce) {
    // A flag repeats with one value each time, so that it does not swallow the query behind it.
    option->take_all();
    if (positional) option->expected(1, -1)->allow_extra_args();
  }
}

void add_command(const Command& command, CLI::App& app) {
  CLI::App* const sub = app.add_subcommand(command.name, command.summary);
  sub->footer("Example:\n  " + absl::StrReplaceAll(command.example, {{"\n", "\n  "}}));
  for (const Flag& flag : command.flags) add_flag(flag, *sub);
}

/// CLI11 takes the next word for a flag's value whatever it is, even after "--db=". An unset shell
/// variable must not make a store named "--skip-errors".
void require_values(std::span<const char* const> words, const Flags& flags) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool before_flag =
        i + 1 < words.size() && std::string_view(words[i + 1]).starts_with("--");
    for (const Flag& flag : flags) {
      if (flag.value.empty()) continue;
      if (words[i] == flag.name + "=" || (words[i] == flag.name && before_flag)) {
        throw support::UsageError(
            fmt::format("{0} needs a value, as in {0} {1}", flag.name, flag.value));
      }
    }
  }
}

Invocation invocation_of(const Command& command, const CLI::App& sub) {
  Invocation invocation{&command, {}};
  bool reads_input = false;
  for (const Flag& flag : command.flags) {
    for (const std::string& value : sub.get_option(flag.name)->results()) {
      if (value == "-" && std::exchange(reads_input, true)) {
        throw support::UsageError("standard input (-) can be read only once");
      }
      invocation.arguments.add(flag.name, value);
    }
  }
  return invocation;
}

[[noreturn]] void refuse(const CLI::App& app, std::string problem) {
  const auto chosen = app.get_subcommands();
  const std::vector<std::string> unknown = app.remaining(true);
  // An unknown word explains more than the missing argument that follows from it.
  if (!unknown.empty()) {
    const std::string& word = unknown.front();
    if (word.starts_with('-')) {
      problem = fmt::format("unknown option \"{}\"", word);
    } else if (chosen.empty()) {
      problem = fmt::format("unknown subcommand \"{}\"", word);
    } else {
      problem = fmt::format(
          "unexpected argument \"{}\"\n"
          "  a flag takes one value each time it is given, and text with spaces needs quotes",
          word);
    }
  }
  throw support::UsageError(fmt::format("{}\n  see 'pathfinder {}--help'", problem,
                                        chosen.empty() ? "" : chosen.front()->get_name() + " "));
}

}  // namespace

std::optional<Invocation> parse_command_line(int argc, const char* const* argv,
                                             std::span<const Command> commands,
                                             const std::string& version) {
  CLI::App app("A SPARQL 1.2 triplestore that returns paths.", "pathfinder");
  app.formatter(std::make_shared<PlainFormatter>());
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("--version", version, "Show the version and the store format");
  app.footer(kFooter);
  app.require_subcommand(0, 1);
  for (const Command& command : commands) add_command(command, app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return {};
  } catch (const CLI::ParseError& error) {
    refuse(app, error.what());
  }
  for (const Command& command : commands) {
    const CLI::App* const sub = app.get_subcommand(command.name);
    if (!sub->parsed()) continue;
    require_values({argv, argv + argc}, command.flags);
    return invocation_of(command, *sub);
  }
  throw support::UsageError("give a subcommand\n\n" + app.help());
}

}  // namespace pathfinder::cli
