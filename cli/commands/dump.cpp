#include "loader/dump.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/standard_streams.hpp"
#include "cli/stores.hpp"
#include "rdf_store/prefix_map.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::cli {
namespace {

using loader::RdfFormat;
using rdf_store::GraphSet;

GraphSet chosen_graphs(const Arguments& arguments, const rdf_store::Snapshot& snapshot,
                       RdfFormat format) {
  if (arguments.text("--graph") == "default") return GraphSet::default_graph();
  if (const auto iri = arguments.iri("--graph")) {
    const auto id = snapshot.find('<' + *iri + '>');
    if (id && snapshot.has_graph(*id)) return GraphSet::of({*id});
    throw support::InputError(fmt::format("the store has no graph <{}>", *iri));
  }
  if (!has_named_graphs(format) && snapshot.named_quads() > 0) {
    tell(
        fmt::format("warning: {} has no named graphs, so their {} statements are left out\n"
                    "  --format nq or trig writes all graphs, and --graph IRI writes one",
                    title_of(format), support::group_digits(snapshot.named_quads())));
  }
  return has_named_graphs(format) ? GraphSet::everything() : GraphSet::default_graph();
}

void run(const Arguments& arguments, const support::Cancellation& cancellation) {
  namespace vocabulary = rdf_store::vocabulary;
  const RdfFormat format = rdf_format(arguments).value_or(RdfFormat::kNQuads);
  const auto store = open_store(arguments, rdf_store::Store::Access::kRead, cancellation);
  const auto snapshot = store.snapshot();
  const GraphSet graphs = chosen_graphs(arguments, *snapshot, format);
  loader::Prefixes prefixes = {{"rdf", std::string(vocabulary::kRdf)},
                               {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
                               {"xsd", std::string(vocabulary::kXsd)}};
  const rdf_store::PrefixTable& stored = snapshot->prefixes().table();
  prefixes.insert(prefixes.end(), stored.begin(), stored.end());  // the later counts
  support::Output output(support::descriptor_sink(STDOUT_FILENO));
  loader::dump(*snapshot, graphs, *loader::make_writer(format, output, prefixes), cancellation);
  output.flush();
}

}  // namespace

Command dump_command() {
  return {
      .name = "dump",
      .summary = "Write what a store holds to standard output",
      .example =
          "pathfinder dump --db people | gzip > people.nq.gz\n"
          "pathfinder dump --db people --graph http://example.org/staff --format ttl",
      .flags = db_flag() +
               Flags{
                   {"--format", "F", "nq (the default) or trig; for one graph, nt, ttl or rdfxml"},
                   {"--graph", "IRI", "Only this graph; 'default' is the default graph"},
               },
      .run = run,
  };
}

}  // namespace pathfinder::cli
