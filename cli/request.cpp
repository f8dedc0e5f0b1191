#include "cli/request.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "cli/standard_streams.hpp"
#include "support/byte_size.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/iri.hpp"
#include "support/utf8.hpp"

namespace pathfinder::cli {
namespace {

/// Far above the parser's own limit: it only keeps a wrong file from filling the memory.
constexpr std::size_t kMaxRequestFile = 512 * support::kMebibyte;

/// Whether what should be a query is the name of a file.
bool names_a_file(const std::string& text) {
  std::error_code unknown;
  return text.find_first_of(" {") == std::string::npos &&
         std::filesystem::is_regular_file(text, unknown);
}

}  // namespace

Flags request_flags(const std::string& name) {
  return {
      {name, "", "The text, in SPARQL, GQL or Cypher"},
      {"--file", "FILE", fmt::format("Read {} from a file; - is standard input", name)},
      {"--language", "L", "sparql, or gql, which includes Cypher (default: by the first words)"},
      {"--param", "NAME=VALUE", "The value of $NAME in GQL: JSON, or else a string; repeats",
       Flag::Count::kAny},
      {"--base", "IRI", fmt::format("Resolve relative IRIs in {} against this", name)},
  };
}

GivenRequest::GivenRequest(const Arguments& arguments, const std::string& name,
                           const support::Cancellation& cancellation) {
  const auto text = arguments.text(name);
  const auto file = text == "-" ? text : arguments.text("--file");
  if (arguments.has(name) == arguments.has("--file")) {
    throw support::UsageError(fmt::format("give either {} or --file FILE", name));
  }
  if (!file && names_a_file(*text)) {
    throw support::UsageError(
        fmt::format("{0} is a file; to run what it holds, give --file {0}", *text));
  }
  if (const auto language = arguments.text("--language")) {
    language_ = languages::language_named(*language);
  }
  for (const std::string& argument : arguments.all("--param")) add_parameter(argument);
  file_ = file.value_or("");
  base_ = arguments.iri("--base").value_or(file && file != "-" ? support::file_iri(*file) : "");
  text_ = file ? support::read_file(*file, kMaxRequestFile, cancellation) : *text;
}

void GivenRequest::add_parameter(const std::string& argument) {
  const std::size_t start = argument.starts_with('$') ? 1 : 0;
  const std::size_t sign = argument.find('=');
  if (sign == std::string::npos || sign == start || !support::is_utf8(argument)) {
    throw support::UsageError(
        fmt::format("--param takes NAME=VALUE in UTF-8, as in --param name=Joe, not \"{}\"",
                    support::excerpt(argument)));
  }
  const std::string name = argument.substr(start, sign - start);
  if (!parameters_.emplace(name, argument.substr(sign + 1)).second) {
    throw support::UsageError(fmt::format(
        "--param gives {0} twice; for a list, write --param '{0}=[1, 2]'", support::excerpt(name)));
  }
}

languages::Parameters GivenRequest::parameters(const rdf_store::Snapshot& snapshot,
                                               support::MemoryBudget& budget) const {
  languages::JsonValues values(snapshot, budget);
  languages::Parameters parameters;
  for (const auto& [name, text] : parameters_) {
    auto value = values.value_of(text);
    if (!value && (text.starts_with('[') || text.starts_with('{'))) {
      tell(
          fmt::format("warning: the value of --param {} {}, so it is a string\n"
                      "  in JSON, strings and keys have double quotes: [\"a\", {{\"key\": 1}}]",
                      support::excerpt(name), languages::JsonValues::fault()));
    }
    parameters[name] = value ? std::move(*value) : rdf_store::Term::literal(text);
  }
  return parameters;
}

results::Format chosen_format(const Arguments& arguments, query::Answer::Kind kind) {
  if (const auto name = arguments.text("--format")) return results::format_for(*name, kind);
  const bool table = output_is_terminal() && fits(results::Format::kTable, kind);
  return table ? results::Format::kTable : results::formats_for(kind).front();
}

}  // namespace pathfinder::cli
