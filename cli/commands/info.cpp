#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/stores.hpp"
#include "rdf_store/engine/folder.hpp"
#include "rdf_store/term_reader.hpp"
#include "support/output.hpp"
#include "support/terminal.hpp"

namespace pathfinder::cli {
namespace {

using rdf_store::PredicateCounts;
using support::group_digits;

constexpr std::size_t kPredicatesShown = 20;

void write_totals(const rdf_store::Store& store, const rdf_store::Snapshot& snapshot,
                  support::Output& output) {
  const auto line = [&output](std::string_view name, const std::string& value) {
    output.write(fmt::format("{:<20}{}\n", name, value));
  };
  const rdf_store::Counts counts = snapshot.counts();
  line("format version", std::to_string(rdf_store::format_of(store.folder())));
  line("size on disk", support::format_byte_size(store.bytes_on_disk()));
  line("statements", group_digits(counts.quads));
  line("  in default graph", group_digits(counts.quads - snapshot.named_quads()));
  line("  in named graphs", group_digits(snapshot.named_quads()));
  line("named graphs", group_digits(snapshot.named_graphs().size()));
  line("subjects", group_digits(counts.subjects));
  line("predicates", group_digits(snapshot.predicate_count()));
  line("objects", group_digits(counts.objects));
  line("dictionary terms", group_digits(snapshot.id_bound() - 1));
  line("triple terms", group_digits(snapshot.triple_term_count()));
}

void write_largest_predicates(const rdf_store::Snapshot& snapshot, support::Output& output) {
  std::vector<PredicateCounts> rows = snapshot.predicates();
  if (rows.empty()) return;
  std::stable_sort(rows.begin(), rows.end(),
                   [](const PredicateCounts& a, const PredicateCounts& b) {
                     return a.counts.quads > b.counts.quads;
                   });
  rows.resize(std::min(rows.size(), kPredicatesShown));

  static constexpr std::string_view kRow = "{:>13}  {:>13}  {:>13}  {}\n";
  output.put('\n');
  output.write(fmt::format(kRow, "statements", "subjects", "objects", "largest predicates"));
  rdf_store::TermReader terms(snapshot);
  for (const auto& [predicate, counts] : rows) {
    output.write(fmt::format(kRow, group_digits(counts.quads), group_digits(counts.subjects),
                             group_digits(counts.objects),
                             support::terminal_safe(terms.text(predicate))));
  }
}

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  const auto store = open_store(arguments, rdf_store::Store::Access::kRead, cancellation);
  const auto snapshot = store.snapshot();
  support::Output output(support::descriptor_sink(STDOUT_FILENO));
  write_totals(store, *snapshot, output);
  write_largest_predicates(*snapshot, output);
  output.flush();
}

}  // namespace

Command info_command() {
  return {
      .name = "info",
      .summary = "Show a store's counts, largest predicates, size and format version",
      .example = "pathfinder info --db people",
      .flags = db_flag(),
      .run = run,
  };
}

}  // namespace pathfinder::cli
