#include "loader/load.hpp"

#include <fmt/core.h>

#include <deque>
#include <utility>

#include "loader/bulk/batch_reader.hpp"
#include "loader/bulk/job.hpp"
#include "loader/bulk/numbering.hpp"
#include "loader/bulk/permutations.hpp"
#include "loader/bulk/runs.hpp"
#include "loader/bulk/segments.hpp"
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
  report = read_batches(documents, job, [&segmenter](const Batch& batch) { segmenter.add(batch); });
  return segmenter.finish();
}

void write_tables(std::deque<Runs>& permutations, Runs& index, rdf_store::BulkLoad& bulk,
                  Job& job) {
  std::uint64_t total = index.size();
  for (const Runs& runs : permutations) total += runs.size();
  job.start_phase(LoadProgress::Phase::kWriting, total);
  const std::size_t tables = permutations.size() + 1;
  job.run_tasks(tables, [&](std::size_t table) {
    const bool is_index = table == permutations.size();
    Runs& runs = is_index ? index : permutations[table];
    runs.drain(job.memory() / 2 / tables, [&](std::span<const rdf_store::Tuple> tuples) {
      if (is_index) {
        bulk.add_to_index(tuples);
      } else {
        bulk.add_quads(rdf_store::kPermutations[table], tuples);
      }
      job.advance(tuples.size());
    });
  });
}

}  // namespace

LoadReport load(rdf_store::Store& store, std::span<const Document> documents,
                const LoadOptions& options, const support::Cancellation& cancellation) {
  check_iri("graph", options.graph);
  for (const Document& document : documents) check_iri("base", document.base);

  rdf_store::BulkLoad bulk(store, cancellation);
  Job job(options, bulk.scratch_folder(), cancellation);
  LoadReport report;
  std::vector<Segment> segments = read_segments(documents, bulk.base(), job, report);
  Runs index(job);
  number_terms(segments, bulk, index, job);
  std::deque<Runs> permutations = sort_permutations(std::move(segments), job);
  write_tables(permutations, index, bulk, job);
  report.added = bulk.commit();
  return report;
}

}  // namespace pathfinder::loader
