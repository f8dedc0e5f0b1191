#include "loader/load.hpp"

#include <fmt/core.h>

#include <chrono>
#include <filesystem>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "cli/tables.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/terminal.hpp"

namespace pathfinder::cli {
namespace {

constexpr std::uint64_t kMaxThreads = 1024;

std::vector<loader::Document> documents_of(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.text("--format");
  const std::optional<loader::RdfFormat> format = loader::format_named(name.value_or(""));
  const bool is_table = loader::is_table_format(name.value_or(""));
  if (name && !format && !is_table) {
    throw support::UsageError(
        fmt::format("--format takes nt, nq, ttl, trig, rdfxml, csv or tsv, not \"{}\"", *name));
  }
  std::vector<loader::Document> documents;
  for (const std::string& path : arguments.all("FILE")) {
    documents.push_back({.name = path,
                         .format = format,
                         .base = arguments.iri("--base").value_or(""),
                         .is_table = is_table});
    support::InputFile::size_of(path);  // a mistyped name fails before a store is made for it
  }
  return documents;
}

loader::LoadOptions options_of(const Arguments& arguments) {
  return {
      .graph = arguments.iri("--graph").value_or(""),
      .memory = memory_limit(arguments),
      .skip_errors = arguments.has("--skip-errors"),
      .shared_blank_nodes = arguments.has("--shared-blank-nodes"),
      .threads = static_cast<unsigned>(arguments.number("--threads", 1, kMaxThreads).value_or(0)),
      .tables = table_options(arguments)};
}

void tell_report(const loader::LoadReport& report, std::chrono::duration<double> time) {
  tell_tables(report);
  tell_problems(report);
  for (const std::string& note : report.lost_prefixes) tell(note);
  if (!report.lost_prefixes.empty()) {
    tell("  the data is not affected; 'pathfinder prefixes --set NAME=IRI' gives an IRI a name");
  }
  std::string line =
      fmt::format("loaded {} in {:.1f} s", counted(report.statements, "statement"), time.count());
  if (report.added != report.statements) {
    line += fmt::format(" ({} new)", support::group_digits(report.added));
  }
  if (report.skipped_lines > 0) line += "; skipped " + counted(report.skipped_lines, "bad line");
  tell(line);
}

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  const auto start = std::chrono::steady_clock::now();
  const loader::LoadOptions options = options_of(arguments);
  const std::vector<loader::Document> documents = documents_of(arguments);
  std::error_code unknown;
  const bool existed = std::filesystem::exists(*arguments.text("--db"), unknown) || unknown;
  rdf_store::Store store = open_store(arguments, rdf_store::Store::Access::kCreate, cancellation);
  loader::LoadReport report;
  try {
    report = load_with_progress(store, documents, options, cancellation);
  } catch (...) {
    // The store is still locked, so no other process can be filling it.
    if (!existed && store.snapshot()->id_bound() == 1) {
      std::filesystem::remove_all(store.folder(), unknown);
    }
    throw;
  }
  tell_report(report, std::chrono::steady_clock::now() - start);
}

}  // namespace

Command load_command() {
  return {
      .name = "load",
      .summary = "Add RDF files and tables to a store, all or nothing; makes a missing store",
      .example =
          "pathfinder load --db people people.ttl friends.nt.gz\n"
          "pathfinder load --db bank --from-column payer --to-column payee payments.csv\n"
          "cat people.nt | pathfinder load --db people --graph http://example.org/staff -",
      .flags =
          db_flag() +
          Flags{
              {"FILE", "", "Plain, gzip, bzip2, xz or zstd; - is standard input",
               Flag::Count::kAtLeastOnce},
              {"--graph", "IRI", "The graph for statements that name none"},
              {"--format", "F",
               "nt, nq, ttl, trig, rdfxml, csv or tsv (default: by name or content)"},
              {"--base", "IRI",
               "Resolve relative IRIs against this (default: the file's); the IRIs of tables start "
               "with it (default: urn:pg:)"},
              {"--memory", "SIZE", "Spill to disk past this (default: half of the machine's)"},
              {"--threads", "N", "How many threads to use (default: one a core)"},
              {"--skip-errors", "", "Leave out the bad lines of N-Triples, N-Quads and tables"},
              {"--shared-blank-nodes", "", "A label is one blank node in all the files"},
              {"--as-if-large", "",
               "For tests: store the adjacency of every predicate, however small"},
          } +
          table_flags(),
      .run = run,
  };
}

}  // namespace pathfinder::cli
