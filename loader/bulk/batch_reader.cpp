#include "loader/bulk/batch_reader.hpp"

#include <utility>

#include "loader/read/input.hpp"
#include "loader/read/line_parser.hpp"
#include "loader/read/line_reader.hpp"
#include "loader/table/table_reader.hpp"
#include "rdf_store/iri_text.hpp"
#include "support/input_file.hpp"

namespace pathfinder::loader {
namespace {

void read_on_this_thread(Input& input, const DocumentScope& scope, BatchSink& sink) {
  Batch batch(scope);
  const std::size_t size = sink.chunk_size();
  input.parse([&](const Statement& statement) {
    batch.add(statement);
    if (batch.bytes() >= size) sink.deliver(batch);
  });
  sink.deliver(batch);
}

void read_lines(Input& input, const DocumentScope& scope, Job& job, BatchSink& sink) {
  constexpr std::size_t kSmall = 16 * support::kKibibyte;
  LineReader lines(input.bytes(), input.name());
  const bool is_small = input.bytes().peek(kSmall).size() < kSmall;
  ChunkQueue chunks([&](std::string& chunk) { return lines.next(chunk, sink.chunk_size()); });
  job.run_tasks(is_small ? 1 : job.threads(), [&](std::size_t) {
    Batch batch(scope);
    const auto parse = [&](std::string_view chunk, ChunkOutcome& outcome) {
      const auto on_fault = [&](Fault fault) {
        if (!job.options().skip_errors) {
          outcome.last_fault = std::move(fault);
        } else if (outcome.bad_lines++ < LoadReport::kMaxErrors) {
          outcome.first_faults.push_back(std::move(fault));
        }
        return job.options().skip_errors;
      };
      const auto add = [&batch](const Statement& statement) { batch.add(statement); };
      outcome.lines = parse_lines(input.format(), chunk, add, on_fault);
    };
    chunks.work(parse, [&](ChunkOutcome& outcome) {
      sink.account_for(outcome);
      sink.deliver(batch);
    });
  });
}

/// 0 if a pipe is among them. Throws for a missing file, before hours go into those before it.
std::uint64_t total_size(std::span<const Document> documents) {
  std::uint64_t total = 0;
  bool known = true;
  for (const Document& document : documents) {
    const auto size =
        document.bytes ? document.bytes->size() : support::InputFile::size_of(document.name);
    known = known && size.has_value();
    total += size.value_or(0);
  }
  return known ? total : 0;
}

}  // namespace

LoadReport read_batches(std::span<const Document> documents, const rdf_store::Snapshot& base,
                        Job& job, const BatchHandler& handler) {
  job.start_phase(LoadProgress::Phase::kReading, total_size(documents));
  const LoadOptions& options = job.options();
  DocumentScope scope = {
      .default_graph = options.graph.empty() ? "" : rdf_store::iri_text(options.graph),
      .shares_labels = options.shared_blank_nodes,
      .store_format = base.format()};
  LoadReport report;
  TableReader tables(job, base, report);
  for (const Document& document : documents) {
    Input input(document, job.cancellation());
    BatchSink sink(input, job, handler, report);
    if (tables.accepts(document, input)) {
      tables.read(document, input, scope, sink);
    } else if (is_line_based(input.format())) {
      read_lines(input, scope, job, sink);
    } else {
      read_on_this_thread(input, scope, sink);
    }
    ++scope.number;
  }
  tables.finish();
  return report;
}

}  // namespace pathfinder::loader
