#include "loader/bulk/batch_reader.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <vector>

#include "loader/read/input.hpp"
#include "loader/read/line_parser.hpp"
#include "loader/read/line_reader.hpp"
#include "rdf_store/iri_text.hpp"
#include "support/input_file.hpp"

namespace pathfinder::loader {
namespace {

/// Lets threads that hold tickets 0, 1, 2, ... do a piece of work each, in that order.
class Turns {
 public:
  /// Returns false, without doing it, if the work of an earlier turn has thrown.
  template <typename Work>
  bool take(std::size_t ticket, const Work& work) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return turn_ == ticket || broken_; });
    if (broken_) return false;
    changed_.notify_all();  // they wake when the lock is free, however the work ends
    broken_ = true;
    work();
    broken_ = false;
    ++turn_;
    return true;
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t turn_ = 0;
  bool broken_ = false;
};

/// What came of a chunk besides its statements. It waits for the chunk's turn, when the number of
/// its first line is known and no earlier error can turn up.
struct ChunkOutcome {
  std::size_t lines = 0;
  std::size_t bad_lines = 0;
  std::vector<Fault> first_faults;
  std::exception_ptr failure;
};

class DocumentReader {
 public:
  DocumentReader(const Document& document, DocumentScope scope, Job& job,
                 const BatchHandler& handler, LoadReport& report)
      : input_(document, job.cancellation()),
        scope_(std::move(scope)),
        job_(job),
        handler_(handler),
        report_(report),
        // A chunk and its batch should stay in the core's cache.
        chunk_size_(std::clamp<std::size_t>(job.memory() / 32 / job.threads(), 256,
                                            512 * support::kKibibyte)) {}

  void read() {
    if (!is_line_based(input_.format())) return read_on_this_thread();
    LineReader lines(input_.bytes(), input_.name());
    const bool is_small = input_.bytes().peek(kSmall).size() < kSmall;
    job_.run_tasks(is_small ? 1 : job_.threads(), [&](std::size_t) { read_chunks(lines); });
  }

 private:
  static constexpr std::size_t kSmall = 16 * support::kKibibyte;

  void read_on_this_thread() {
    Batch batch(scope_);
    input_.parse([&](const Statement& statement) {
      batch.add(statement);
      if (batch.bytes() >= chunk_size_) deliver(batch);
    });
    deliver(batch);
  }

  void read_chunks(LineReader& lines) {
    Batch batch(scope_);
    std::string chunk;
    while (true) {
      ChunkOutcome outcome;
      std::unique_lock lock(reading_);
      if (ended_) return;
      const std::size_t ticket = tickets_++;
      try {
        ended_ = true;  // stays so if reading throws
        ended_ = !lines.next(chunk, chunk_size_);
        lock.unlock();
        parse(chunk, batch, outcome);
      } catch (...) {
        outcome.failure = std::current_exception();
        if (lock.owns_lock()) lock.unlock();
      }
      const auto finish = [&] {
        account_for(outcome);
        deliver(batch);
      };
      if (!turns_.take(ticket, finish)) return;
    }
  }

  void parse(std::string_view chunk, Batch& batch, ChunkOutcome& outcome) const {
    outcome.lines = parse_lines(
        input_.format(), chunk, [&batch](const Statement& statement) { batch.add(statement); },
        [&](Fault fault) {
          if (outcome.bad_lines++ < LoadReport::kMaxErrors) {
            outcome.first_faults.push_back(std::move(fault));
          }
          return job_.options().skip_errors;
        });
  }

  void account_for(ChunkOutcome& outcome) {
    for (Fault& fault : outcome.first_faults) {
      fault.follow(lines_);
      if (!job_.options().skip_errors) throw fault.error(input_.name());
      if (report_.errors.size() < LoadReport::kMaxErrors) {
        report_.errors.push_back(fault.summary(input_.name()));
      }
    }
    if (outcome.failure) std::rethrow_exception(outcome.failure);
    report_.skipped_lines += outcome.bad_lines;
    lines_ += outcome.lines;
  }

  void deliver(Batch& batch) {
    handler_(batch);
    report_.statements += batch.statements();
    const std::uint64_t position = input_.position();
    job_.advance(position - std::exchange(reported_position_, position), batch.statements());
    batch.clear();
  }

  Input input_;
  DocumentScope scope_;
  Job& job_;
  const BatchHandler& handler_;
  LoadReport& report_;
  std::size_t chunk_size_;

  std::mutex reading_;  // guards the next two
  std::size_t tickets_ = 0;
  bool ended_ = false;

  Turns turns_;  // guards the next two, the handler and the report
  std::size_t lines_ = 0;
  std::uint64_t reported_position_ = 0;
};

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

LoadReport read_batches(std::span<const Document> documents, int store_format, Job& job,
                        const BatchHandler& handler) {
  job.start_phase(LoadProgress::Phase::kReading, total_size(documents));
  const LoadOptions& options = job.options();
  DocumentScope scope = {
      .default_graph = options.graph.empty() ? "" : rdf_store::iri_text(options.graph),
      .shares_labels = options.shared_blank_nodes,
      .store_format = store_format};
  LoadReport report;
  for (const Document& document : documents) {
    DocumentReader(document, scope, job, handler, report).read();
    ++scope.number;
  }
  return report;
}

}  // namespace pathfinder::loader
