#pragma once

#include <map>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "languages/request.hpp"
#include "results/format.hpp"

// What `query` and `update` share.

namespace pathfinder::cli {

/// The positional argument `name` ("QUERY" or "UPDATE"), --file, --language, --param and --base.
Flags request_flags(const std::string& name);

/// What those flags say.
class GivenRequest {
 public:
  /// Needs exactly one of `name` and --file. Throws UsageError and InputError.
  GivenRequest(const Arguments& arguments, const std::string& name,
               const support::Cancellation& cancellation);

  /// Valid while `*this` lives.
  [[nodiscard]] languages::Source source() const noexcept {
    return {text_, language_, file_, base_};
  }

  /// A value is what it means as JSON, and else the string that it is.
  [[nodiscard]] languages::Parameters parameters(const rdf_store::Snapshot& snapshot,
                                                 support::MemoryBudget& budget) const;

 private:
  void add_parameter(const std::string& argument);

  std::string text_;  ///< as it was saved; the parser decodes it
  std::optional<languages::Language> language_;
  std::string file_;
  std::string base_;  ///< --base, else the `file:` IRI of --file, else empty
  std::map<std::string, std::string> parameters_;
};

/// --format, or else the table on a terminal, or else the default for this kind of answer.
results::Format chosen_format(const Arguments& arguments, query::Answer::Kind kind);

}  // namespace pathfinder::cli
