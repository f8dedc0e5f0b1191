#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/cancellation.hpp"

namespace pathfinder::cli {

/// A flag such as `--db DIR`, or a positional argument such as `FILE`.
struct Flag {
  enum class Count : std::uint8_t { kOptional, kOnce, kAny, kAtLeastOnce };

  std::string name;   ///< a flag's starts with "--"
  std::string value;  ///< what the help calls a flag's value; empty for a switch
  std::string help;
  Count count = Count::kOptional;
};

using Flags = std::vector<Flag>;

/// Joins lists of flags.
Flags operator+(Flags first, const Flags& second);

/// What the user gave, by the name of the Flag. A value that makes no sense throws UsageError.
class Arguments {
 public:
  void add(const std::string& name, std::string value);

  [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view name, std::uint64_t least,
                                                    std::uint64_t most) const;
  /// Above zero, with a fraction or without.
  [[nodiscard]] std::optional<support::Cancellation::Seconds> seconds(std::string_view name) const;
  /// As in "512M".
  [[nodiscard]] std::optional<std::size_t> bytes(std::string_view name) const;
  /// An absolute IRI, which comes back without the angle brackets that it may have.
  [[nodiscard]] std::optional<std::string> iri(std::string_view name) const;

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

/// A subcommand. To add one, describe it in a file of commands/ and list it in commands.hpp.
struct Command {
  std::string name;
  std::string summary;
  std::string example;  ///< whole command lines, one a line
  Flags flags;
  /// Fails by throwing what support/error.hpp declares. Ctrl-C and SIGTERM stop the cancellation.
  std::function<void(const Arguments&, const support::Cancellation&)> run;
};

}  // namespace pathfinder::cli
