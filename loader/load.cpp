#include "loader/load.hpp"

#include <fmt/core.h>

#include <deque>
#include <exception>
#include <functional>
#include <utility>

#include "loader/bulk/batch_reader.hpp"
#include "loader/bulk/job.hpp"
#include "loader/bulk/numbering.hpp"
#include "loader/bulk/permutations.hpp"
#include "loader/bulk/runs.hpp"
#include "loader/bulk/segments.hpp"
#include "loader/bulk/triple_numbering.hpp"
#include "loader/bulk/unlisted_nodes.hpp"
#include "loader/prefix_collector.hpp"
#include "rdf_store/adjacency_writer.hpp"
#include "rdf_store/bulk_load.hpp"
#include "rdf_store/iri_text.hpp"
#include "support/error.hpp"

namespace pathfinder::loader {
namespace {

void check_iri(std::string_view role, const std::string& iri) {
  if (iri.empty() || rdf_store::is_term_iri(iri)) return;
  throw support::UsageError(fmt::format("the {} must be an absolute IRI, not \"{}\"", role, iri));
}

std::vector<Segment> read_segments(std::span<const Document> documents,
                                   const rdf_store::Snapshot& base, Job& job, LoadReport& report) {
  Segmenter segmenter(job, base);
  report = read_batches(documents, base, job,
                        [&segmenter](const Batch& batch) { segmenter.add(batch); });
  return segmenter.finish();
}

/// The runs of one table, and the stream of the BulkLoad that takes them.
struct TableSource {
  Runs& runs;
  std::function<void(std::span<const rdf_store::Tuple>)> write;
};

void write_tables(std::deque<Runs>& permutations, Runs& index, Runs& triple_index,
                  rdf_store::BulkLoad& bulk, Job& job) {
  std::vector<TableSource> tables;
  tables.reserve(rdf_store::kPermutations.size() + 2);
  for (const rdf_store::Permutation order : rdf_store::kPermutations) {
    tables.push_back({permutations[tables.size()],
                      [&bulk, order](auto tuples) { bulk.add_quads(order, tuples); }});
  }
  tables.push_back({triple_index, [&bulk](auto tuples) { bulk.add_to_triple_index(tuples); }});
  tables.push_back({index, [&bulk](auto tuples) { bulk.add_to_index(tuples); }});

  std::uint64_t total = 0;
  for (const TableSource& table : tables) total += table.runs.size();
  job.start_phase(LoadProgress::Phase::kWriting, total);
  job.run_tasks(tables.size(), [&](std::size_t i) {
    tables[i].runs.drain(job.memory() / 2 / tables.size(), [&](auto tuples) {
      tables[i].write(tuples);
      job.advance(tuples.size());
    });
  });
}

LoadReport add_documents(rdf_store::Store& store, std::span<const Document> documents,
                         const LoadOptions& options, const support::Cancellation& cancellation) {
  rdf_store::BulkLoad bulk(store, cancellation);
  Job job(options, bulk.scratch_folder(), cancellation);
  LoadReport report;
  PrefixCollector prefixes(bulk.base().prefixes());
  std::vector<Segment> segments =
      read_segments(prefixes.watch(documents), bulk.base(), job, report);
  if (prefixes.found_new()) bulk.set_prefixes(prefixes.all());
  report.lost_prefixes = prefixes.notes();
  Runs index(job);
  number_terms(segments, bulk, index, job);
  report.unlisted_nodes = count_unlisted_nodes(segments, bulk.base(), job);
  Runs triple_index(job);
  const NumberedTriples triples = number_triples(segments, bulk, triple_index, job);
  report.statements += triples.statements;
  std::deque<Runs> permutations = sort_permutations(std::move(segments), job);
  add_to_permutations(triples.old_edges, permutations, job);
  write_tables(permutations, index, triple_index, bulk, job);
  report.added = bulk.commit();
  return report;
}

void store_adjacency(rdf_store::Store& store, LoadOptions options,
                     const support::Cancellation& cancellation) {
  // With more threads, each would have too little memory for the largest predicates.
  options.threads = options.threads == 1 ? 1 : 2;
  Job job(options, /*scratch_folder=*/"", cancellation);
  rdf_store::AdjacencyWriter writer(store, job.memory() / job.threads(), cancellation);
  if (writer.file_count() > 0) job.start_phase(LoadProgress::Phase::kLinking, writer.file_count());
  job.run_tasks(writer.file_count(), [&](std::size_t i) {
    writer.write_file(i);
    job.advance(1);
  });
  writer.commit();
}

}  // namespace

LoadReport load(rdf_store::Store& store, std::span<const Document> documents,
                const LoadOptions& options, const support::Cancellation& cancellation) {
  check_iri("graph", options.graph);
  check_iri("base", options.tables.base);
  for (const Document& document : documents) check_iri("base", document.base);

  LoadReport report = add_documents(store, documents, options, cancellation);
  try {
    store_adjacency(store, options, cancellation);
  } catch (const std::exception& error) {
    // The statements are in the store, so the load must not be taken to have failed.
    report.warnings.push_back(fmt::format(
        "all was loaded, but the arrays that speed up a first path search were not stored ({}); "
        "any later load, even of an empty file, stores them",
        error.what()));
  }
  return report;
}

}  // namespace pathfinder::loader
