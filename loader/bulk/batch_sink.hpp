#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "loader/bulk/batch.hpp"
#include "loader/bulk/chunk_queue.hpp"
#include "loader/bulk/job.hpp"
#include "loader/read/input.hpp"

namespace pathfinder::loader {

/// Gets one batch at a time, in the order of the text, but on any thread.
using BatchHandler = std::function<void(const Batch&)>;

/// Hands the batches of one document on, and keeps the report and the progress up to date. One
/// thread at a time may use it.
class BatchSink {
 public:
  /// All must outlive the sink.
  BatchSink(const Input& input, Job& job, const BatchHandler& handler, LoadReport& report)
      : input_(&input), job_(job), handler_(handler), report_(report) {}

  /// How much RDF text should make one batch. Thread-safe.
  [[nodiscard]] std::size_t chunk_size() const noexcept;

  /// The document is read from `input` from now on.
  void follow(const Input& input) noexcept { input_ = &input; }

  /// How many come before the next chunk.
  [[nodiscard]] std::size_t lines() const noexcept { return lines_; }
  void skip_lines(std::size_t count) noexcept { lines_ += count; }

  /// Reports the skipped lines of the next chunk, or throws its error.
  void account_for(ChunkOutcome& outcome);

  /// Leaves the batch empty.
  void deliver(Batch& batch);

 private:
  const Input* input_;
  Job& job_;
  const BatchHandler& handler_;
  LoadReport& report_;
  std::size_t lines_ = 0;
  std::uint64_t reported_position_ = 0;
};

}  // namespace pathfinder::loader
